package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.NumberText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** OpenViBE, Neuroelectrics, and tables whose header is missing or amiss. */
class TextFormatsTest {
  private static final Made MADE = Made.of(2, 600);

  @TempDir Path folder;

  @Test
  void anyRecordingComesBackFromEachFormat() throws IOException {
    for (int seed = 0; seed < 10; seed++) {
      Made made = Made.of(seed, 300 + 37 * seed);
      made.assertIs(Loaded.from(file("a.csv", openVibe(made))), "OpenViBE");
      file("a.info", info(made));
      Loaded easy = Loaded.from(file("a.easy", easy(made)));
      made.assertIs(easy, "easy");
      assertThat(easy.names()).isEqualTo(made.labels());
      assertThat(easy.summary().info().start()).isEqualTo("2023-11-14T22:13:20Z");
      assertThat(easy.warnings()).isEmpty();

      Made eight = new Made(250, Collections.nCopies(8, ""), made.length(), seed, made.codes());
      String more = seed % 2 == 0 ? "" : "0.01,0.98,-0.05,93.333,";
      Loaded unicorn =
          Loaded.from(
              file(
                  "UnicornRecorder_01.csv",
                  rows(
                      eight,
                      i -> values(eight, i, 1, ",") + "," + more + eight.codeAt(i) + ".000")));
      eight.assertIs(unicorn, "Unicorn");
      assertThat(unicorn.names()).startsWith("Fz", "C3");
      assertThat(unicorn.warnings()).isEmpty();
    }
  }

  @Test
  void openVibeHasGapsBetweenEpochsAndSeveralEventsInARow() throws IOException {
    Loaded read =
        Loaded.from(
            file(
                "a.csv",
                """
        Time:128Hz,Epoch,F3,Event Id,Event Date,Event Duration
        2.0,0,1,33025:769,2.0:2.0078125,0:1.5
        2.0078125,0,2,,,
        2.03125,1,3,,,
        2.0390625,1,4,,,
        """));
    assertThat(read.summary().gaps()).containsExactly(new Gap(2, 2));
    assertThat(read.summary().annotations())
        .containsExactly(new Annotation(0, 0, "33025"), new Annotation(1, 1.5, "769"));
    Loaded indexed =
        Loaded.from(
            file("a.csv", ",Time:128Hz,Epoch,left,Event Id,Event Date\n0,0.0,0,1.5,7,0.0\n"));
    assertThat(indexed.names()).containsExactly("left");
    assertThat(indexed.markers()).containsExactly("0 7");
    Loaded old =
        Loaded.from(file("a.csv", "Time (s);F3;Sampling Rate\n0;1.5;512\n1.953125e-003;2.5;\n"));
    assertThat(old.layout().rate()).isEqualTo(512);
    assertThat(old.microvolts(0)).containsExactly(1.5, 2.5);
    assertThat(Loaded.refusal(file("a.csv", "Time:4x17:512,End Time,0:0.0\n0,0.06,27\n")))
        .contains("spectra");
  }

  @Test
  void anEasyFileOpensWithoutItsInfoButNotWithAnothers() throws IOException {
    Made eight = new Made(500, Collections.nCopies(8, ""), 600, 0, MADE.codes());
    Loaded read = Loaded.from(file("a.easy", easy(eight)));
    eight.assertIs(read, "no info");
    assertThat(read.warnings()).contains("no .info file", "--montage");
    for (String mark : List.of(".", ",")) {
      String grouped = easy(eight).replaceAll("(?<=\\d)(?=(\\d{3})+\\b)", mark);
      eight.assertIs(Loaded.from(file("a.easy", grouped)), "thousands set off by " + mark);
    }
    Path info =
        file(
            "a.info",
            "Step Details\nInfo Version: 1.2\nNumber of EEG channels: 32\nEEG sampling rate: 500 Samples/second\n");
    assertThat(Loaded.refusal(folder.resolve("a.easy"))).contains("13 columns", "32 channels");
    assertThat(Loaded.refusal(info)).contains(".easy");
  }

  @Test
  void withoutAHeaderATimeAndATriggerAreNoChannelsUnlessTheUserSaysSo() throws IOException {
    Made made = new Made(250, MADE.labels().subList(0, 2), 600, 0, MADE.codes());
    Path file =
        file(
            "a.csv",
            rows(made, i -> i / 250.0 + "," + values(made, i, 1, ",") + "," + made.codeAt(i)));
    made.assertIs(Loaded.from(file), "found");
    assertThat(Loaded.from(file).warnings()).contains("column 1 is taken for the time", "trigger");
    made.assertIs(
        Loaded.from(file, ReadOptions.NONE.withMontage(List.of("-", "O1", "O2", "-"))),
        "a dash for each");
    Loaded told = Loaded.from(file, ReadOptions.NONE.withChannels(List.of("2-4")));
    assertThat(told.names()).hasSize(3);
    assertThat(told.markers()).isEmpty();
  }

  @Test
  void aPassingTriggerCodeIsNoMarkerButAShortPulseIs() throws IOException {
    int[] codes = {0, 1, 3, 3, 2, 0, 0, 5, 0, 4, 3, 0, 0, 8};
    ReadOptions told = ReadOptions.NONE.withRate(128);
    Path table =
        file(
            "a.csv",
            Arrays.stream(codes)
                .mapToObj(code -> "1.5," + code + "\n")
                .collect(Collectors.joining("", "Cz,trigger\n", "")));
    Path bdf =
        Files.write(
            folder.resolve("a.bdf"),
            new EdfBytes(3)
                .signal("Cz", "uV", 2, i -> i)
                .signal("Status", "", 2, i -> codes[i])
                .bytes(7));
    for (Path file : List.of(table, bdf)) {
      assertThat(Loaded.from(file, told).markers())
          .containsExactly("2 3", "7 5", "9 4", "10 3", "13 8");
      assertThat(Loaded.from(file, told).warnings())
          .contains("code 1 lasts one sample on the way from 0 to 3", "code 2 lasts");
    }
  }

  @Test
  void refusalsNameTheRealCause() throws IOException {
    ReadOptions told = ReadOptions.NONE.withRate(256);
    Path monitor =
        file(
            "a.csv",
            "TimeStamp,RAW_TP9\n"
                + rows(
                    MADE,
                    i ->
                        String.format(
                            Locale.ROOT, "2021-04-05 15:%02d:%02d.834,832.4", i / 60, i % 60)));
    assertThat(List.of(Loaded.refusal(monitor), Loaded.refusal(monitor, told)))
        .allMatch(message -> message.contains("Recording Interval") && !message.contains("--rate"));
    String powers = "Timestamp,POW.AF3.Theta,CQ.AF3\n1700000000.1,2.5,4\n1700000000.2,2.6,4\n";
    for (String title : List.of("", "title:x, headset type:EPOCX, sampling rate:pow_8\n")) {
      assertThat(Loaded.refusal(file("a.csv", title + powers))).contains("EmotivPRO", "no raw EEG");
    }
    assertThat(Loaded.refusal(file("a.csv", "F3,F4, left\n1.5,2\n2.5,3\n"), told))
        .contains("line 1", "3 names", "2 cells", "quotes");
    assertThat(Loaded.refusal(file("a.csv", "F3 (uV, raw),F4,marker\n1.5,2,0\n2.5,3,0\n"), told))
        .contains("line 1", "4 names", "quotes");
  }

  static String openVibe(Made made) {
    return "Time:"
        + made.rate()
        + "Hz,Epoch,"
        + String.join(",", made.labels())
        + ",Event Id,Event Date,Event Duration\n"
        + rows(
            made,
            i -> {
              double time = 5 + i / (double) made.rate();
              return time
                  + ","
                  + i / 32
                  + ","
                  + values(made, i, 1, ",")
                  + (made.codeAt(i) == 0 ? ",,," : "," + made.codeAt(i) + "," + time + ",0");
            });
  }

  static String easy(Made made) {
    return rows(
        made,
        i ->
            values(made, i, 1000, "\t")
                + "\t-5\t11\t9796\t"
                + made.codeAt(i)
                + "\t"
                + (1_700_000_000_000L + Math.round(i * 1000.0 / made.rate())));
  }

  static String info(Made made) {
    return "Step Details\nNumber of EEG channels: "
        + made.channels()
        + "\nEEG sampling rate: "
        + made.rate()
        + " Samples/second\nEEG units: nV\nEEG montage: \n"
        + IntStream.range(0, made.channels())
            .mapToObj(c -> "\tChannel " + (c + 1) + ": " + made.labels().get(c) + "\n")
            .collect(Collectors.joining())
        + "Stimulation parameters:\n\tChannel 8:\n";
  }

  private static String values(Made made, int sample, int factor, String separator) {
    return IntStream.range(0, made.channels())
        .mapToObj(c -> NumberText.plain(made.count(c, sample) * Made.STEP * factor))
        .collect(Collectors.joining(separator));
  }

  private static String rows(Made made, IntFunction<String> row) {
    return IntStream.range(0, made.length())
        .mapToObj(row)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}

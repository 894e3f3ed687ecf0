package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.testing.PythonScript;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;

/** EEGLAB, FIF, GDF, EGI simple binary and Neuroscan CNT. */
class BinaryFormatsTest {
  private static final Made MADE = Made.of(1, 120);

  @TempDir Path folder;

  @Test
  void anyRecordingComesBackFromEachFormatInEachLayout() throws IOException {
    Random random = new Random(8);
    for (int round = 0; round < 12; round++) {
      // The longest is read in several blocks.
      Made made = Made.of(round, round == 0 ? 36_000 : 60 * (1 + random.nextInt(9)));
      int run = List.of(1, 12, 60).get(round % 3);
      for (String version : List.of("1.25", "2.10", "2.22")) {
        check(
            made,
            "a.gdf",
            BinaryFiles.gdf(made, version, List.of(3, 5, 16, 17, 279).get(random.nextInt(5)), run));
      }
      check(made, "a.raw", BinaryFiles.egi(made, 2 + 2 * (round % 3)));
      NumberType type =
          List.of(NumberType.INT16, NumberType.INT32, NumberType.FLOAT32, NumberType.FLOAT64)
              .get(round % 4);
      check(
          made,
          "a.fif",
          FifBytes.of(made, type, round == 0 ? 30_000 : 1 + random.nextInt(100), round % 3 == 1));
      check(made, "a.set", new SetBytes(made, "").bytes(round % 2 == 0, round % 3 == 0));
      file("b.fdt", SetBytes.fdt(made));
      check(made, "a.set", new SetBytes(made, "b.fdt").bytes(round % 2 == 0, round % 3 == 0));
      for (NumberType width : List.of(NumberType.INT16, NumberType.INT32)) {
        Loaded read = Loaded.from(file("a.cnt", BinaryFiles.cnt(made, width)));
        made.assertIs(read, width + " in round " + round);
        assertThat(read.warnings()).contains(8 * width.bytes() + " bits");
      }
    }
  }

  @Test
  void mneReadsTheSameInTheseFilesAndItsOwnAreRead() throws Exception {
    file("two.fdt", SetBytes.fdt(MADE));
    List<Path> files =
        List.of(
            file("old.gdf", BinaryFiles.gdf(MADE, "1.25", 3, 12)),
            file("new.gdf", BinaryFiles.gdf(MADE, "2.10", 16, 60)),
            file("a.raw", BinaryFiles.egi(MADE, 4)),
            file("a_raw.fif", FifBytes.of(MADE, NumberType.INT16, 50, false)),
            file("b_raw.fif", FifBytes.of(MADE, NumberType.FLOAT32, 50, true)),
            file("one.set", new SetBytes(MADE, "").bytes(true, true)),
            file("two.set", new SetBytes(MADE, "two.fdt").bytes(false, false)));
    List<String> lines =
        PythonScript.run(
                "core/src/test/python/binary_formats.py",
                "mne",
                Stream.concat(Stream.of(folder), files.stream()).toArray())
            .lines()
            .filter(line -> line.startsWith("{"))
            .toList();
    for (int f = 0; f < files.size(); f++) {
      JsonNode mne = Json.MAPPER.readTree(lines.get(f));
      Loaded read = Loaded.from(files.get(f));
      assertThat(read.layout().rate()).isEqualTo(mne.get("rate").asDouble());
      assertThat(read.markers())
          .as("%s", files.get(f))
          .isNotEmpty()
          .containsExactly(Json.MAPPER.treeToValue(mne.get("markers"), String[].class));
      assertThat(read.names()).hasSize(mne.get("microvolts").size());
      // MNE scales floats in single precision, which is 6e-5 uV at 1,000 uV.
      for (int c = 0; c < MADE.channels(); c++) {
        assertThat(read.microvolts(c))
            .containsExactly(
                Json.MAPPER.treeToValue(mne.get("microvolts").get(c), double[].class),
                within(2e-4));
      }
    }

    assertThat(folder.resolve("split_raw-1.fif")).exists();
    for (String name : List.of("split_raw.fif", "packed_raw.fif.gz")) {
      Loaded read = Loaded.from(folder.resolve(name));
      assertThat(read.names()).containsExactly("Cz", "EEG with a very long name");
      assertThat(read.summary().annotations())
          .containsExactly(
              new Annotation(1500, 2, "film: größer"), new Annotation(190_000, 0, "end"));
      assertThat(read.summary().gaps()).containsExactly(new Gap(10_000, 3000));
      assertThat(read.microvolts(1)[196_999]).isCloseTo(199.999, within(1e-4));
      assertThat(read.warnings()).contains("marked as bad", "'Cz'");
      try (Recording recording =
          Recordings.source(folder.resolve(name), ReadOptions.NONE).open(Feedback.NONE)) {
        recording.skipTo(50_500);
        assertThat(recording.next().firstSample()).isEqualTo(50_000);
      }
    }
    Files.delete(folder.resolve("split_raw-1.fif"));
    assertThat(Loaded.from(folder.resolve("split_raw.fif")).warnings())
        .contains("'split_raw-1.fif'", "ends early");
  }

  @Test
  void datesDurationsAndMainsAreRead() throws IOException {
    Loaded old = Loaded.from(file("a.gdf", BinaryFiles.gdf(MADE, "1.25", 3, 12)));
    assertThat(old.summary().info().start()).isEqualTo("2024-03-21T19:05:00.25Z");
    assertThat(old.summary().annotations().get(0).seconds()).isEqualTo(0.5);
    assertThat(
            Loaded.from(file("a.gdf", BinaryFiles.gdf(MADE, "2.10", 3, 12)))
                .summary()
                .info()
                .start())
        .isEqualTo("2024-03-21T18:00:00Z");
    assertThat(Loaded.from(file("a.raw", BinaryFiles.egi(MADE, 2))).summary().info().start())
        .isEqualTo("2024-03-21T19:05:00.25Z");
    Path fif = file("a.fif", FifBytes.of(MADE, NumberType.INT16, 50, false));
    assertThat(Loaded.from(fif).summary().info().start())
        .isEqualTo(Instant.ofEpochSecond(1_700_000_000, 1_000_000_000_000L / MADE.rate()));
    assertThat(Loaded.from(fif).layout().mains()).isEqualTo(60);
    assertThat(Loaded.from(fif, ReadOptions.NONE.withMains(50)).layout().mains()).isEqualTo(50);
  }

  @Test
  void noWindowCanSpanSegmentsEpochsOrBoundaries() throws IOException {
    Loaded egi = Loaded.from(file("a.raw", BinaryFiles.egi(MADE, 5)));
    assertThat(egi.summary().gaps()).containsExactly(new Gap(60, 1));
    assertThat(egi.markers()).contains("0 calm", "61 tense");
    assertThat(egi.microvolts(1)).containsExactly(MADE.microvolts(1));

    Loaded epochs =
        Loaded.from(
            file(
                "a.set",
                new SetBytes(MADE, "").number("trials", 3).number("pnts", 40).bytes(false, false)));
    assertThat(epochs.summary().gaps()).containsExactly(new Gap(40, 1), new Gap(81, 1));

    SetBytes cut = new SetBytes(MADE, "");
    cut.fields.set(
        "event",
        Mat5.newStruct(1, 2)
            .set("type", 0, Mat5.newString("boundary"))
            .set("latency", 0, Mat5.newScalar(50.5))
            .set("duration", 0, Mat5.newScalar(200))
            .set("type", 1, Mat5.newScalar(7))
            .set("latency", 1, Mat5.newScalar(61)));
    Path file = file("a.set", cut.bytes(true, false));
    assertThat(Loaded.from(file).summary().gaps()).containsExactly(new Gap(50, 200));
    assertThat(Loaded.from(file).markers()).containsExactly("250 boundary", "260 7");
    assertThat(Loaded.from(file, ReadOptions.NONE.ignoringClock()).markers())
        .containsExactly("50 boundary", "60 7");
    assertThat(Loaded.from(file, ReadOptions.NONE.withPart("data").withRate(128)).warnings())
        .contains("EEGLAB", "without its sites and events");

    Made segmented =
        new Made(128, MADE.labels(), 120, 0, new TreeMap<>(Map.of(0, 0x7FFE, 48, 0x7FFE)));
    assertThat(
            Loaded.from(file("a.gdf", BinaryFiles.gdf(segmented, "2.10", 3, 12))).summary().gaps())
        .containsExactly(new Gap(48, 1));
  }

  @Test
  void aDataFileIsLookedForInItsOwnFolderOnly() throws IOException {
    Path outside = file("secret.fdt", SetBytes.fdt(MADE));
    Files.createDirectory(folder.resolve("in"));
    for (String name : List.of("../secret.fdt", "..\\secret.fdt", outside.toString())) {
      assertThat(Loaded.refusal(file("in/a.set", new SetBytes(MADE, name).bytes(false, false))))
          .contains("is not in the same folder");
    }
    Files.createSymbolicLink(folder.resolve("in/secret.fdt"), outside);
    assertThat(Loaded.refusal(folder.resolve("in/a.set"))).contains("is not in the same folder");

    Path renamed =
        file("in/a.fdt", Arrays.copyOf(SetBytes.fdt(MADE), 4 * MADE.channels() * 100 + 3));
    Loaded read = Loaded.from(folder.resolve("in/a.set"));
    assertThat(read.summary().samples()).isEqualTo(100);
    assertThat(read.warnings()).contains("so a.fdt is read", "room for 100 samples");
    assertThat(Loaded.refusal(renamed)).contains("give their header, a.set");
  }

  @Test
  void aCutFileGivesItsWholeSamplesWithAWarning() throws IOException {
    for (byte[] whole :
        List.of(
            BinaryFiles.gdf(MADE, "2.10", 17, 12),
            BinaryFiles.egi(MADE, 4),
            FifBytes.of(MADE, NumberType.FLOAT32, 12, true))) {
      Loaded read = Loaded.from(file("cut", Arrays.copyOf(whole, whole.length - 400)));
      assertThat(read.summary().samples()).isBetween(60L, 119L);
      assertThat(read.microvolts(0))
          .containsExactly(
              Arrays.copyOf(MADE.microvolts(0), (int) read.summary().samples()), within(1e-3));
      assertThat(read.warnings()).contains("reading");
    }
  }

  @Test
  void impossibleHeadersAreRefusedWithoutNamingAnyone() throws IOException {
    byte[] gdf = BinaryFiles.gdf(MADE, "1.25", 3, 12);
    byte[] fif = FifBytes.of(MADE, NumberType.INT16, 50, false);
    assertThat(patched(gdf, 252, 0x7F7F7F7F)).contains("number of signals").doesNotContain("Jane");
    assertThat(patched(gdf, 256 + 216 * MADE.channels(), 0x7F7F7F7F)).contains("64 MiB");
    assertThat(patched(gdf, 248, 0)).contains("length of a record");
    assertThat(patched(BinaryFiles.egi(MADE, 2), 22, -1)).contains("impossible");
    assertThat(patched(fif, 44, -5)).contains("byte 36", "impossible");
    assertThat(patched(fif, 48, 36)).contains("in a circle");
    assertThat(
            Loaded.refusal(
                file(
                    "a.set",
                    new SetBytes(MADE, "a.fdt").number("nbchan", 1e9).bytes(false, false))))
        .contains("1 to 4096");
    assertThat(
            Loaded.refusal(
                file("a.set", new SetBytes(MADE, "").number("srate", 0).bytes(false, false))))
        .contains("rate must be");
  }

  @Test
  void neuroscanIsRefusedOnlyIfNothingShowsItsWidth() throws IOException {
    byte[] flat = BinaryFiles.cnt(MADE, NumberType.INT16);
    int start = 900 + 75 * MADE.channels();
    Arrays.fill(flat, start, start + 240 * MADE.channels(), (byte) 0);
    assertThat(Loaded.refusal(file("a.cnt", flat))).contains("--bits");
    assertThat(
            Loaded.from(folder.resolve("a.cnt"), ReadOptions.NONE.withBits(16)).summary().samples())
        .isEqualTo(120);

    byte[] notInBlocks = BinaryFiles.cnt(MADE, NumberType.INT16);
    notInBlocks[894] = 32;
    Loaded read = Loaded.from(file("a.cnt", notInBlocks));
    MADE.assertIs(read, "interleaved");
    assertThat(read.warnings()).contains("show them interleaved");
  }

  @Test
  void formatsThatAreNotReadAreNamed() throws IOException {
    Map<String, String> starts =
        Map.of(
            "RIFF\1\0\0\0CNT LIST",
            "ANT Neuro",
            "RF64\1\0\0\0\0\0\0\0CNT LIST",
            "ANT Neuro",
            "<nedf>\n <NEDFversion>1.4</NEDFversion>\0",
            ".nedf");
    for (var start : starts.entrySet()) {
      assertThat(Loaded.refusal(Files.writeString(folder.resolve("a"), start.getKey())))
          .contains(start.getValue(), "not read");
    }
    assertThat(Loaded.refusal(Files.createDirectory(folder.resolve("a.mff"))))
        .contains("EGI .mff", "simple binary");
  }

  private void check(Made made, String name, byte[] bytes) throws IOException {
    Loaded read = Loaded.from(file(name, bytes));
    made.assertIs(read, name + " of seed " + made.seed());
    assertThat(read.warnings()).isEmpty();
    assertThat(read.names()).startsWith(name.endsWith(".raw") ? "E1" : "Fp1");
  }

  private String patched(byte[] bytes, int at, int value) throws IOException {
    return Loaded.refusal(file("a", ByteBuffer.wrap(bytes.clone()).putInt(at, value).array()));
  }

  private Path file(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }
}

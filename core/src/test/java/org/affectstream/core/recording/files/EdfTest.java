package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EdfTest {
  @TempDir Path folder;

  @Test
  void keepsTheGapOfADiscontinuousFileAndPlacesAnnotationsAfterIt() throws IOException {
    int[] starts = {0, 1, 2, 10, 11};
    EdfBytes edf =
        ramp().annotations(r -> "+" + starts[r] + "||$" + (r == 0 ? "+10.5~2|tone|$" : ""));
    edf.reserved = "EDF+D";
    Loaded read = Loaded.from(file(edf.bytes(5)));
    assertThat(read.summary().gaps()).containsExactly(new Gap(300, 700));
    assertThat(read.summary().annotations()).containsExactly(new Annotation(1050, 2, "tone"));
    assertThat(read.blocks().get(3).firstSample()).isEqualTo(1000);
    assertThat(read.blocks().get(3).time() - read.blocks().get(0).time()).isEqualTo(10_000_000);
    assertThat(read.warnings()).isEmpty();

    SampleBuffer buffer = new SampleBuffer(read.layout());
    read.blocks().forEach(buffer::add);
    assertThat(buffer.window(200, 200)).isNull();
    assertThat(buffer.window(1000, 200)).isNotNull();
  }

  @Test
  void skipsAheadOnlyWhereThatGivesTheSameSamples() throws IOException {
    for (int gap : new int[] {0, 5}) {
      Path file = file(ramp().annotations(r -> "+" + (r < 2 ? r : r + gap) + "||$").bytes(20));
      try (Recording recording = Recordings.source(file, ReadOptions.NONE).open(Feedback.NONE)) {
        recording.skipTo(1250);
        SampleBlock block = recording.next();
        assertThat(block.firstSample()).isEqualTo(gap == 0 ? 1200 : 0);
        assertThat(block.stored(0, 0)).isEqualTo((double) block.firstSample());
      }
    }
  }

  @Test
  void readsAnnotationListsWithNoZeroBetweenThem() throws IOException {
    Path file = file(ramp().annotations(r -> "+0.25||+0.75|größer|zwei|$").bytes(1));
    assertThat(Loaded.from(file).markers()).containsExactly("50 größer", "50 zwei");
  }

  @Test
  void aBlankOrGarbledUnitIsMicrovoltsWithAWarning() throws IOException {
    Path file =
        file(
            new EdfBytes(2)
                .signal("F3", "", 10, i -> 7)
                .signal("F4", "?#", 10, i -> 7)
                .signal("Cz", "mV", 10, i -> 7)
                .signal("Pz", "\u0083\u00CAV", 10, i -> 7)
                .signal("Oz", "µV", 10, i -> 7)
                .bytes(1));
    Loaded read = Loaded.from(file);
    assertThat(firstValues(read)).containsExactly(7, 7, 7000, 7, 7);
    assertThat(read.warnings()).contains("'F3', 'F4':", "--unit");
    Loaded told = Loaded.from(file, ReadOptions.NONE.withUnit(Unit.VOLT));
    assertThat(firstValues(told)).containsExactly(7e6, 7e6, 7000, 7, 7);
    assertThat(told.warnings()).isEmpty();
  }

  @Test
  void anUnclosedOrCutFileGivesItsWholeRecords() throws IOException {
    for (String count : List.of("-1", "60")) {
      EdfBytes edf = ramp();
      edf.recordCount = count;
      byte[] bytes = edf.bytes(11);
      Loaded read = Loaded.from(file(Arrays.copyOf(bytes, bytes.length - 100)));
      assertThat(read.summary().samples()).isEqualTo(1000);
      assertThat(read.warnings()).contains("10 whole records", "partial record");
    }
  }

  @Test
  void statusGivesUnscaledTriggersAndIsNeverEeg() throws IOException {
    Map<Integer, Integer> codes = Map.of(2, 5, 6, 32773);
    Path file =
        file(
            new EdfBytes(3)
                .signal("Cz", "uV", 100, i -> -i)
                .signal(
                    "Status", "uV", 100, i -> (i * 37 & 0xFF) << 16 | codes.getOrDefault(i / 20, 0))
                .bytes(2));
    Loaded read = Loaded.from(file);
    assertThat(read.names()).containsExactly("Cz");
    assertThat(read.markers()).containsExactly("40 5", "120 32773");
    assertThat(read.microvolts(0)[199]).isEqualTo(-199);
  }

  @Test
  void electrodesAreMatchedByNameInAnySpellingAndOrder() throws IOException {
    List<Site> pair = Site.listOf("F3", "F4");
    assertThat(layoutOf("EEG F3-CPz", "EEG F4-CPz").channelsOf(pair)).containsExactly(0, 1);
    assertThat(layoutOf("f4", "F3.").channelsOf(pair)).containsExactly(1, 0);
    Layout lacking = layoutOf("F3", "Cz");
    assertThatThrownBy(() -> lacking.channelsOf(pair))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no channel is at F4");
  }

  @Test
  void channelsOfDifferentRatesAreChosenBetween() throws IOException {
    Path file =
        file(
            new EdfBytes(2)
                .signal("Resp", "uV", 5, i -> 0)
                .signal("Fz", "uV", 50, i -> 1)
                .signal("C3", "uV", 100, i -> 2)
                .signal("C4", "uV", 100, i -> 3)
                .bytes(1));
    assertThat(Loaded.from(file).names()).containsExactly("C3", "C4");
    assertThat(Loaded.from(file).warnings()).contains("'Fz'", "--channels");
    assertThat(Loaded.from(file, ReadOptions.NONE.withChannels(List.of("fz"))).layout().rate())
        .isEqualTo(50);
    assertThat(Loaded.refusal(file, ReadOptions.NONE.withChannels(List.of("2-3"))))
        .contains("50 and 100 Hz");
    assertThat(Loaded.refusal(file, ReadOptions.NONE.withMontage(List.of("O1"))))
        .contains("1 sites", "2 channels");
    assertThat(Loaded.from(file, ReadOptions.NONE.withMontage(List.of("-", "t3"))).names())
        .containsExactly("T7");
  }

  @Test
  void aWrongFieldIsForgivenOnlyIfTheSizesAgree() throws IOException {
    double[] right = Loaded.from(file(ramp().bytes(2))).microvolts(0);
    for (var slip :
        List.of(
            Map.entry(184, "77      "),
            Map.entry(236, "many    "),
            Map.entry(0, "1.0"),
            Map.entry(0, "?BIOSEMI"))) {
      byte[] bytes =
          BinaryFiles.text(ByteBuffer.wrap(ramp().bytes(2)), slip.getKey(), slip.getValue())
              .array();
      Loaded read = Loaded.from(file(bytes));
      assertThat(read.microvolts(0)).containsExactly(right);
      assertThat(read.warnings()).contains("'" + slip.getValue().strip() + "'");
      if (slip.getKey() > 0) {
        assertThat(Loaded.refusal(file(Arrays.copyOf(bytes, bytes.length - 1))))
            .contains(slip.getValue().strip());
      }
    }
    byte[] wide = new EdfBytes(3).signal("Cz", "uV", 4, i -> 100_000 + i).bytes(1);
    assertThat(
            Loaded.from(file(BinaryFiles.text(ByteBuffer.wrap(wide), 0, "0       ").array()))
                .microvolts(0))
        .startsWith(100_000, 100_001);
  }

  @Test
  void anImpossibleHeaderIsRefusedWithoutNamingThePatient() throws IOException {
    Map<Integer, String> faults =
        Map.of(
            252,
            "9999",
            244,
            "0       ",
            236,
            "-7      ",
            256 + 216,
            "99999999",
            256 + 112,
            "-32768  ");
    for (var fault : faults.entrySet()) {
      byte[] bytes = ramp().bytes(2);
      System.arraycopy(
          fault.getValue().getBytes(StandardCharsets.US_ASCII),
          0,
          bytes,
          fault.getKey(),
          fault.getValue().length());
      assertThat(Loaded.refusal(file(bytes)))
          .doesNotContain("Jane", "1951")
          .doesNotContain("known format");
    }
    assertThat(Loaded.refusal(file(Arrays.copyOf(ramp().bytes(1), 300))))
        .contains("cut short within its header");
    assertThat(Loaded.refusal(file(ramp().bytes(0)))).contains("no whole record");
  }

  @Test
  void whatIsNoRecordingIsRefusedByItsCause() throws IOException {
    assertThat(Loaded.refusal(folder.resolve("absent.edf"))).contains("no such file");
    assertThat(Loaded.refusal(folder)).contains("is a folder");
    assertThat(Loaded.refusal(file(new byte[0]))).contains("is empty");
    assertThat(Loaded.refusal(file(new byte[] {(byte) 0x80, 2, '}'}))).contains("pickle");
    assertThat(
            Loaded.refusal(
                file(
                    new byte[] {
                      (byte) 0x89, 'P', 'N', 'G', 13, 10, 26, 10, 0, 0, 0, 13, 'I', 1, 2, 'x'
                    })))
        .contains("not a recording");
  }

  @Test
  void joinedFilesFollowEachOtherOnWholeSecondsInTheFirstOnesOrder() throws IOException {
    Path first =
        Files.write(
            folder.resolve("a.edf"),
            new EdfBytes(2)
                .signal("F3", "uV", 100, i -> 3)
                .signal("F4", "uV", 100, i -> 4)
                .bytes(2));
    Path second =
        Files.write(
            folder.resolve("b.bdf"),
            new EdfBytes(3)
                .signal("F4", "mV", 100, i -> 4)
                .signal("F3", "mV", 100, i -> 3)
                .annotations(r -> "+0||$+0.5|go|$")
                .bytes(1));
    Loaded read = Loaded.from(joined(first, second));
    assertThat(read.summary().gaps()).containsExactly(new Gap(200, 100));
    assertThat(read.microvolts(0)).startsWith(3).endsWith(3000);
    assertThat(read.markers()).containsExactly("350 go");
    assertThat(Loaded.from(joined(first, first)).blocks()).allMatch(SampleBlock::hasCounts);
    Path other = file(ramp().bytes(1));
    assertThatThrownBy(() -> Loaded.from(joined(first, other)))
        .hasMessageContaining("no channel F3");
  }

  private static RecordingSource joined(Path... files) {
    return Recordings.joined(
        Arrays.stream(files).map(file -> Recordings.source(file, ReadOptions.NONE)).toList());
  }

  private Layout layoutOf(String first, String second) throws IOException {
    return Loaded.from(
            file(
                new EdfBytes(2)
                    .signal(first, "uV", 10, i -> 0)
                    .signal(second, "uV", 10, i -> 0)
                    .bytes(1)))
        .layout();
  }

  private static double[] firstValues(Loaded read) {
    return IntStream.range(0, read.names().size())
        .mapToDouble(c -> read.microvolts(c)[0])
        .toArray();
  }

  private static EdfBytes ramp() {
    return new EdfBytes(2).signal("EEG Cz", "uV", 100, i -> i);
  }

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("recording.dat"), bytes);
  }
}

package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSummary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XdfTest {
  @TempDir Path folder;

  @Test
  void aMarkerStaysOnItsSampleAfterAnHourOfAFastClock() throws IOException {
    XdfBytes xdf = new XdfBytes().eeg(1, "amp", 250).markers(2);
    for (int second = 0; second < 3600; second++) {
      int first = 250 * second;
      xdf.samples(1, 250, i -> i == 0 ? 100 + first / 250.25 : Double.NaN);
    }
    Path file = file(xdf.marker(2, 100 + 899_900 / 250.25, "pulse").bytes());
    RecordingSummary read =
        RecordingSummary.of(Recordings.source(file, ReadOptions.NONE), Feedback.NONE);
    assertThat(read.gaps()).isEmpty();
    assertThat(read.annotations()).containsExactly(new Annotation(899_900, 0, "pulse"));
  }

  @Test
  void clockOffsetsAlignStreamsAcrossARestart() throws IOException {
    XdfBytes xdf = new XdfBytes().eeg(1, "amp", 100).markers(2).offset(2, 5000, -4000);
    xdf.offset(1, 10, 990).samples(1, 1000, i -> 10 + i / 100.0).marker(2, 5002, "before");
    xdf.offset(1, 10, 1010).samples(1, 1000, i -> 10 + i / 100.0).marker(2, 5025, "after");
    Loaded read = Loaded.from(file(xdf.bytes()));
    assertThat(read.summary().gaps()).containsExactly(new Gap(1000, 1000));
    assertThat(read.markers()).containsExactly("200 before", "2500 after");
    assertThat(read.microvolts(0)).startsWith(0, 1000, 2000);
  }

  @Test
  void markersOnAnotherClockAreNeverSnappedToAnEnd() throws IOException {
    Loaded read =
        Loaded.from(
            file(
                new XdfBytes()
                    .eeg(1, "amp", 100)
                    .markers(2)
                    .samples(1, 101, i -> 1.7e9 + i / 100.0)
                    .marker(2, 512, "a")
                    .marker(2, 515, "b")
                    .bytes()));
    assertThat(read.markers()).isEmpty();
    assertThat(read.warnings())
        .contains("512 to 515 s", "1700000000 to 1700000001 s", "different clocks");
  }

  @Test
  void aGzippedOrCutFileGivesItsWholeChunks() throws IOException {
    byte[] bytes =
        new XdfBytes()
            .eeg(1, "amp", 100)
            .chunk(77, 1, new byte[9])
            .samples(1, 50, i -> i / 100.0)
            .samples(1, 50, i -> Double.NaN)
            .bytes();
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.xdfz")))) {
      out.write(bytes);
    }
    assertThat(Loaded.from(folder.resolve("a.xdfz")).summary().samples()).isEqualTo(100);
    Loaded cut = Loaded.from(file(Arrays.copyOf(bytes, bytes.length - 3)));
    assertThat(cut.summary().samples()).isEqualTo(50);
    assertThat(cut.warnings()).contains("chunk 4", "cut short");
  }

  @Test
  void oneOfSeveralStreamsIsChosenByName() throws IOException {
    Path file =
        file(
            new XdfBytes()
                .eeg(1, "left", 100)
                .eeg(2, "right", 200)
                .samples(1, 5, i -> i / 100.0)
                .samples(2, 5, i -> i / 200.0)
                .bytes());
    assertThat(Loaded.from(file).warnings()).contains("2 EEG streams", "--part", "'right'");
    assertThat(Loaded.from(file, ReadOptions.NONE.withPart("right")).layout().rate())
        .isEqualTo(200);
  }

  @Test
  void entitiesAreNeverExpanded() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "private words");
    String xml =
        "<!DOCTYPE info [<!ENTITY e SYSTEM \""
            + other.toUri()
            + "\">]><info><name>&e;</name></info>";
    assertThat(Loaded.refusal(file(new XdfBytes().header(1, xml).bytes())))
        .contains("DOCTYPE")
        .doesNotContain("private words");
  }

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("recording.xdf"), bytes);
  }
}

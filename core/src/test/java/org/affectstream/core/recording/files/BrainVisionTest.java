package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Gap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrainVisionTest {
  private static final String HEADER =
      """
      BrainVision Data Exchange Header File Version 1.0
      [Common infos]
      DataFile=$b.eeg
      MarkerFile=$b.vmrk
      DataFormat=BINARY
      DataOrientation=MULTIPLEXED
      NumberOfChannels=2
      SamplingInterval=10000
      [Binary Infos]
      BinaryFormat=INT_32
      [Channel Infos]
      Ch1=C3,,0.5,µV
      Ch2=C4,,2,mV
      [Comment]
      SamplingInterval=1
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeSamples() throws IOException {
    ByteBuffer data = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.rangeClosed(1, 6).forEach(data::putInt);
    Files.write(folder.resolve("a.eeg"), data.array());
  }

  @Test
  void readsEitherOrientationAndText() throws IOException {
    assertThat(Loaded.from(header(HEADER)).microvolts(1)).containsExactly(4000, 8000, 12_000);
    assertThat(Loaded.from(header(HEADER.replace("MULTIPLEXED", "VECTORIZED"))).microvolts(0))
        .containsExactly(0.5, 1, 1.5);
    Files.writeString(folder.resolve("a.eeg"), "C3 C4\n1,5 2\n3 4\n5");
    Loaded text =
        Loaded.from(
            header(
                HEADER
                    .replace("BINARY", "ASCII")
                    .replace("[Binary Infos]", "[ASCII Infos]\nSkipLines=1")));
    assertThat(text.microvolts(0)).containsExactly(0.75, 1.5);
    assertThat(text.warnings()).contains("cut short");
  }

  @Test
  void aNewSegmentFollowsAGapAsLongAsItsDateSays() throws IOException {
    Files.writeString(
        folder.resolve("a.vmrk"),
        """
        Brain Vision Data Exchange Marker File, Version 1.0
        [Marker Infos]
        Mk1=New Segment,,1,1,0,20240321190500000000
        Mk2=New Segment,,3,1,0,20240321190501000000
        Mk3=Comment,a\\1b,3,1,0
        """);
    Loaded read = Loaded.from(header(HEADER));
    assertThat(read.summary().info().start()).isEqualTo(Instant.parse("2024-03-21T19:05:00Z"));
    assertThat(read.summary().gaps()).containsExactly(new Gap(2, 98));
    assertThat(read.markers()).endsWith("100 Comment/a,b");
    assertThat(Loaded.refusal(folder.resolve("a.vmrk"))).contains(".vhdr");
  }

  @Test
  void looksForItsFilesInItsOwnFolderOnly() throws IOException {
    Path inner =
        Files.writeString(
            Files.createDirectory(folder.resolve("inner")).resolve("b.vhdr"),
            HEADER.replace("$b.eeg", "../a.eeg"));
    assertThat(Loaded.refusal(inner)).contains("not in the same folder");
    assertThat(Loaded.from(header(HEADER.replace("$b.eeg", "old name.eeg"))).warnings())
        .contains("so a.eeg is read");
  }

  @Test
  void aCutDataFileIsReadOnlyIfItsChannelsCanBeFound() throws IOException {
    Files.write(folder.resolve("a.eeg"), new byte[21]);
    assertThat(Loaded.from(header(HEADER)).warnings()).contains("2 whole samples");
    assertThat(Loaded.refusal(header(HEADER.replace("MULTIPLEXED", "VECTORIZED"))))
        .contains("cut short");
    assertThat(Loaded.refusal(header(HEADER.replace("Channels=2", "Channels=2000000000"))))
        .contains("NumberOfChannels");
  }

  private Path header(String text) throws IOException {
    return Files.writeString(folder.resolve("a.vhdr"), text);
  }
}

package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.NumberText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Layouts that the optional sample files do not cover, built from their descriptions. */
class TextDialectsTest {
  @TempDir Path folder;

  @Test
  void openBciGanglionWithAClockColumn() throws IOException {
    Loaded read =
        load(
            "%OpenBCI Raw EEG Data\n%Sample Rate = 200.0 Hz\n%Last Column = Timestamp\n",
            i ->
                i / 2
                    + ", 1.50, 2.00, 3.00, 4.00, 0.1, 0.2, 0.3, "
                    + String.format(
                        Locale.ROOT, "%s.%03d", i < 200 ? "23:59:59" : "00:00:00", i % 200 * 5));
    assertShape(read, "OpenBCI GUI", 200, "Ch1 Ch2 Ch3 Ch4");
  }

  @Test
  void openBciMarkersInAColumnNamedOther() throws IOException {
    Loaded read =
        load(
            "%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\nSample Index, EXG Channel 0, EXG Channel 1, Other, Timestamp, Other, Timestamp (Formatted)\n",
            i ->
                i % 256
                    + ", 1.5, 2, 192, "
                    + (1.7e9 + i / 250.0)
                    + ", "
                    + (i == 9 ? "3.0" : "0.0")
                    + ", 2023-11-14 22:13:20.000");
    assertShape(read, "OpenBCI GUI", 250, "EXG Channel 0 EXG Channel 1");
    assertThat(read.markers()).containsExactly("9 3");
  }

  @Test
  void brainFlowBoardsAreToldByWidthAndCounter() throws IOException {
    assertShape(
        load("", i -> 2 * i % 256 + "\t1.5".repeat(29) + "\t" + (1.7e9 + i / 125.0) + "\t0"),
        "BrainFlow Cyton+Daisy",
        125,
        IntStream.rangeClosed(1, 16).mapToObj(c -> "Ch" + c).collect(Collectors.joining(" ")));
    assertShape(
        load("", i -> i / 12 + "\t1.5".repeat(5) + "\t" + (1.7e9 + i / 256.0)),
        "BrainFlow Muse",
        256,
        "TP9 AF7 AF8 TP10");
    assertShape(
        load("", i -> "1.5,".repeat(15) + i + ",1," + (1.7e9 + i / 250.0) + ",0"),
        "BrainFlow Unicorn",
        250,
        "Fz C3 Cz C4 Pz PO7 Oz PO8");
    assertShape(
        load(
            "",
            i -> i % 256 + "\t1.5".repeat(12) + "\t" + NumberText.plain(1.7e9 + i / 320.0) + "\t0"),
        "BrainFlow Ganglion",
        320,
        "Ch1 Ch2 Ch3 Ch4");
    Path unknown = file("", i -> i + "\t1.5".repeat(9) + "\t" + (1.7e9 + i / 500.0) + "\t0");
    assertThat(Loaded.refusal(unknown)).contains("BrainFlow", "--channels");
    assertShape(
        Loaded.from(unknown, ReadOptions.NONE.withChannels(List.of("2-3"))),
        "BrainFlow",
        500,
        "Ch2 Ch3");
  }

  @Test
  void museLslWithAnIndexFirstAndTheTimeLast() throws IOException {
    assertShape(
        load(
            ",TP9,AF7,AF8,TP10,Right AUX,timestamps\n",
            i -> i + ",1.5,2,3,4,5," + NumberText.plain(9000 + i / 256.0, 3)),
        "muse-lsl",
        256,
        "TP9 AF7 AF8 TP10");
  }

  @Test
  void mindMonitorAtOneRowASecondIsRefused() throws IOException {
    Path file =
        file(
            "TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,Elements\n",
            i ->
                String.format(
                    Locale.ROOT, "2021-04-05 15:%02d:%02d.834,0.7,832.4,798.6", i / 60, i % 60));
    assertThat(Loaded.refusal(file)).contains("1 rows a second", "too few");
  }

  @Test
  void emotivInBothLayouts() throws IOException {
    Loaded read =
        load(
            "title:Jane, start timestamp:1700000000.0, headset type:EPOCX, sampling rate:eeg_256;mot_64, channels:9\nTimestamp,EEG.Counter,EEG.Interpolated,EEG.AF3,EEG.T7,EEG.RawCq,EEG.Battery,MarkerValueInt,CQ.AF3\n",
            i ->
                (1.7e9 + i / 256.0)
                    + ","
                    + i % 256
                    + ",0,1.5,2,500,4,"
                    + (i == 5 ? "22" : "")
                    + ","
                    + (i % 2 == 0 ? "4" : ""));
    assertShape(read, "EmotivPRO", 256, "AF3 T7");
    assertThat(read.markers()).containsExactly("5 22");
    assertShape(
        load(
            "title:x, recorded:01.02.17, sampling:128, subject:Jane, labels:COUNTER INTERPOLATED AF3 F7 RAW_CQ MARKER, chan:6, units:emotiv\n",
            i -> i % 128 + ", 0, 1.5, 2, 0, 0"),
        "EmotivPRO",
        128,
        "AF3 F7");
  }

  @Test
  void unicornWithAndWithoutAHeader() throws IOException {
    Loaded read =
        load(
            "EEG 1,EEG 2,EEG 3,EEG 4,EEG 5,EEG 6,EEG 7,EEG 8,Battery Level,Counter,Trigger\n",
            i -> "1.5,".repeat(8) + "93.3," + (i + 1) + "," + (i / 10 == 4 ? 7 : 0));
    assertShape(read, "Unicorn", 250, "Fz C3 Cz C4 Pz PO7 Oz PO8");
    assertThat(read.markers()).containsExactly("40 7");
    assertThat(load("", i -> "1.5,".repeat(15) + (i + 1) + ",1").warnings())
        .contains("taken for a Unicorn", "250 Hz is assumed");
  }

  private static void assertShape(Loaded read, String format, double rate, String names) {
    assertThat(read.summary().info().format()).isEqualTo(format);
    assertThat(read.layout().rate()).isEqualTo(rate);
    assertThat(String.join(" ", read.names())).isEqualTo(names);
    assertThat(read.microvolts(0)).hasSize(400).containsOnly(1.5);
    assertThat(read.summary().gaps()).isEmpty();
    assertThat(read.warnings()).isEmpty();
  }

  private Loaded load(String header, IntFunction<String> row) throws IOException {
    return Loaded.from(file(header, row));
  }

  private Path file(String header, IntFunction<String> row) throws IOException {
    return Files.writeString(
        folder.resolve("recording.txt"),
        IntStream.range(0, 400).mapToObj(row).collect(Collectors.joining("\r\n", header, "\r\n")));
  }
}

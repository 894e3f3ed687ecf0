package org.affectstream.core.recording.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.study.bids.BidsChoice;
import org.affectstream.core.study.bids.BidsColumns;
import org.affectstream.core.study.bids.BidsRecording;
import org.affectstream.core.study.bids.BidsStudy;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sinks;

/**
 * Gives the readers arbitrary bytes: each must read them or refuse them cleanly. It is a Jazzer
 * target, which docs/development.md shows how to run, and {@link DamagedFilesTest} calls it too.
 */
public final class ReaderFuzzer {
  private static final ReadOptions TOLD = ReadOptions.NONE.withRate(250).withBits(16);

  /** Input that starts so is written as this companion of a recording, which is then read. */
  private static final Map<String, String> COMPANIONS =
      Map.of(
          "onset",
          "sub-1/sub-1_events.tsv",
          "name",
          "sub-1/sub-1_channels.tsv",
          "{",
          "sub-1/sub-1_eeg.json",
          "Step",
          "b.info");

  private static final Made MADE = Made.of(3, 12);

  private static Path folder;

  private ReaderFuzzer() {}

  /**
   * Writes one small valid file of each kind into a folder of its own, for Jazzer to start from.
   */
  public static void main(String[] arguments) throws IOException {
    for (var seed : seeds().entrySet()) {
      Files.write(
          Files.createDirectories(Path.of(arguments[0], seed.getKey().split("-", -1)[0]))
              .resolve(seed.getKey()),
          seed.getValue());
    }
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    if (folder == null) {
      folder = Files.createTempDirectory("fuzz");
    }
    read(folder, bytes);
  }

  /** Whether the bytes were accepted, as a recording or as a study. */
  static boolean read(Path scratch, byte[] bytes) throws IOException {
    if (!Files.exists(scratch.resolve("a.eeg"))) {
      Files.writeString(scratch.resolve("a.eeg"), "1 2\n".repeat(64));
      Files.writeString(scratch.resolve("input.info"), TextFormatsTest.info(MADE));
      Files.writeString(scratch.resolve("b.easy"), TextFormatsTest.easy(MADE));
      Files.write(
          Files.createDirectory(scratch.resolve("sub-1")).resolve("sub-1_eeg.gdf"),
          BinaryFiles.gdf(MADE, "2.10", 3, 6));
    }
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    Path input =
        scratch.resolve(
            COMPANIONS.keySet().stream()
                .filter(text::startsWith)
                .findFirst()
                .map(COMPANIONS::get)
                .orElse(text.startsWith("0.0") ? "UnicornRecorder" : "input"));
    boolean bids = input.getParent().endsWith("sub-1");
    Path file =
        bids
            ? input.resolveSibling("sub-1_eeg.gdf")
            : input.endsWith("b.info") ? scratch.resolve("b.easy") : input;
    Files.write(input, bytes);
    try {
      if (StudyTable.isStudy(file)) {
        return !StudyTable.read(file, ReadOptions.NONE, StudyTable.LABEL, Feedback.NONE)
            .rows()
            .isEmpty();
      }
      List<SampleBlock> blocks = new ArrayList<>();
      RecordingSource source =
          Recordings.source(file, bytes.length % 2 == 0 ? TOLD : ReadOptions.NONE);
      int channels =
          RecordingSummary.of(source, Feedback.NONE, blocks::add).info().layout().channels().size();
      long end = 0;
      for (SampleBlock block : blocks) {
        if (block.firstSample() < end
            || (end == 0 && block.firstSample() != 0)
            || block.channelCount() != channels) {
          throw new AssertionError("a block is out of order, or has other channels");
        }
        end = block.endSample();
      }
      if (input.endsWith("sub-1_events.tsv")) {
        BidsColumns.of(BidsRecording.in(scratch, Feedback.NONE));
        BidsStudy.entries(
            scratch,
            new BidsChoice(
                "trial_type", MarkerStudy.NONE, Map.of(), List.of(), List.of(), List.of("value")),
            ReadOptions.NONE,
            Feedback.NONE);
      }
      return true;
    } catch (InputException e) {
      if (!String.valueOf(e.getMessage()).contains(scratch.toString())) {
        throw new AssertionError("a refusal names no file", e);
      }
      return false;
    } finally {
      Files.delete(input);
    }
  }

  static Map<String, byte[]> seeds() throws IOException {
    Map<String, byte[]> seeds = new TreeMap<>();
    seeds.put(
        "edf-plus",
        new EdfBytes(2)
            .signal("EEG F3-Ref", "uV", 8, i -> i)
            .annotations(
                r -> "+" + r * r + "||$+0.5~0.25|" + (r == 0 ? "BAD_ACQ_SKIP" : "go") + "|$")
            .bytes(3));
    seeds.put(
        "edf-bdf",
        new EdfBytes(3).signal("Cz", "mV", 8, i -> i).signal("Status", "", 8, i -> i / 3).bytes(2));
    seeds.put(
        "xdf-markers",
        new XdfBytes()
            .eeg(1, "amp", 100)
            .markers(2)
            .offset(1, 0, 1)
            .samples(1, 9, i -> i / 100.0)
            .marker(2, 1.05, "go")
            .offset(1, 0, 9)
            .samples(1, 4, i -> Double.NaN)
            .bytes());
    seeds.put("cnt-events", cnt());
    seeds.put("cnt-width", BinaryFiles.cnt(Made.of(3, 60), NumberType.INT16));
    seeds.put("mat-plain", mat());
    seeds.put("set-inside", new SetBytes(MADE, "").bytes(false, false));
    seeds.put("set-outside", new SetBytes(MADE, "a.eeg").bytes(true, false));
    seeds.put("fif-annotated", FifBytes.of(MADE, NumberType.FLOAT32, 5, true));
    seeds.put("fif-triggers", FifBytes.of(MADE, NumberType.INT16, 5, false));
    seeds.put("gdf-1", BinaryFiles.gdf(MADE, "1.25", 3, 6));
    seeds.put("gdf-2", BinaryFiles.gdf(MADE, "2.22", 16, 1));
    seeds.put("egi-continuous", BinaryFiles.egi(MADE, 2));
    seeds.put("egi-segments", BinaryFiles.egi(MADE, 5));
    Map.of(
            "openvibe-signal",
            TextFormatsTest.openVibe(MADE),
            "easy-samples",
            TextFormatsTest.easy(MADE),
            "easy-info",
            TextFormatsTest.info(MADE),
            "unicorn-bare",
            rows(i -> "0.0," + "1.5,".repeat(7) + i + "," + i / 5),
            "bids-events",
            "onset\tduration\ttrial_type\tvalue\n0\t0.01\tcalm\t1.0\n0.01\tn/a\t\"a\"\"b\"\tn/a\n",
            "bids-channels",
            "name\ttype\tunits\tstatus\nFp1\tEEG\tuV\tbad\nF4\tEOG\tn/a\tgood\n",
            "bids-json",
            "{\"PowerLineFrequency\": 60, \"SamplingFrequency\": \"n/a\"}",
            "study-units",
            "file,participant,label,start (ms),end\n,,,,s\na.eeg,p1,calm,0,2\na.eeg,p1,x,5,3\nTotal,,,5,5\n")
        .forEach((name, text) -> seeds.put(name, text.getBytes(StandardCharsets.UTF_8)));
    Map.of(
            "vision-binary",
                "Brain Vision Data Exchange Header File\n[Common Infos]\nDataFile=a.eeg\nMarkerFile=input\nDataFormat=BINARY\nDataOrientation=VECTORIZED\nNumberOfChannels=2\nSamplingInterval=4000\n[Channel Infos]\nCh1=C3,,0.5,uV\nCh2=C4\n[Marker Infos]\nMk1=New Segment,,1,1,0,20240321190500000000\nMk2=New Segment,,9,1,0,20240321190501000000\n",
            "vision-text",
                "Brain Vision Data Exchange Header File\n[Common Infos]\nDataFile=a.eeg\nDataFormat=ASCII\nNumberOfChannels=2\nSamplingInterval=4000\nSkipLines=1\nCh1=C3\nCh2=C4\n",
            "study-table",
                "file,participant,label,start,end,valence,rate,montage,unit,simulated\na.eeg,p1,calm,0:01,\"2,5\",1,128,C3 C4,mV,no\n",
            "text-plain",
                "Title\ncounter;time (s);\"Fp1 [mV]\";marker\n"
                    + rows(i -> i + ";0,00" + i + ";1.234,5;" + i % 2),
            "text-openbci",
                "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n"
                    + rows(i -> i + ", 1.5, 2, 3, 4, 0, 0, 0, 12:00:53.3" + i),
            "text-brainflow", rows(i -> i + "\t1\t2\t3\t4\t5\t1700000000.00" + i + "\t0"),
            "text-muse",
                "timestamps,TP9,AF7,AF8,TP10,Marker0\n" + rows(i -> "5.00" + i + ",1,2,3,4,0"),
            "text-monitor",
                "TimeStamp,RAW_TP9,Elements\n2021-04-05 15:48:04.800,,blink\n"
                    + rows(i -> "2021-04-05 15:48:04.80" + i + ",832.4"),
            "text-emotiv",
                "title:x, sampling rate:eeg_128\nEEG.Counter,EEG.AF3,MarkerValueInt\n"
                    + rows(i -> i + ",4200.5,"),
            "text-unicorn",
                "EEG 1,EEG 2,EEG 3,EEG 4,EEG 5,EEG 6,EEG 7,EEG 8,Counter\n"
                    + rows(i -> "1,".repeat(8) + i))
        .forEach((name, text) -> seeds.put(name, text.getBytes(StandardCharsets.UTF_8)));
    return seeds;
  }

  private static String rows(IntFunction<String> row) {
    return IntStream.range(0, 8).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  private static byte[] cnt() {
    ByteBuffer file = ByteBuffer.allocate(900 + 75 + 20 + 9 + 8).order(ByteOrder.LITTLE_ENDIAN);
    file.put(0, "Version 3.0".getBytes(StandardCharsets.US_ASCII))
        .put(900, "Cz".getBytes(StandardCharsets.US_ASCII));
    file.putShort(370, (short) 1)
        .putShort(376, (short) 250)
        .putInt(864, 10)
        .putInt(886, 995)
        .putFloat(959, 204.8f)
        .putFloat(971, 1);
    return file.put(995, (byte) 1)
        .putInt(996, 8)
        .putShort(1004, (short) 9)
        .putInt(1008, 981)
        .array();
  }

  private static byte[] mat() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(2048);
    Mat5.newWriter(Sinks.wrap(bytes))
        .setDeflateLevel(0)
        .writeMat(Mat5.newMatFile().addArray("eeg", Mat5.newMatrix(2, 101, MatlabType.Int16)));
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}

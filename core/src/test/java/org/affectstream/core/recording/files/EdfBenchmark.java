package org.affectstream.core.recording.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.SampleBlock;

/**
 * Reads an EDF file to microvolts, here and with MNE, and prints the ratio of the CPU times. Usage:
 * {@code EdfBenchmark FILE [MEGABYTES]}; with a size, a made-up file of 32 channels is written
 * first.
 */
public final class EdfBenchmark {
  private static final int ROUNDS = 3;

  private EdfBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path file = Path.of(arguments[0]);
    if (arguments.length > 1) {
      write(file, Long.parseLong(arguments[1]) << 20);
    }
    double ours = Double.POSITIVE_INFINITY;
    double sum = 0;
    for (int round = 0; round < ROUNDS; round++) {
      long before = cpuNanos();
      sum = sumOfMicrovolts(file);
      ours = Math.min(ours, (cpuNanos() - before) / 1e9);
    }
    Process python =
        new ProcessBuilder(
                "/usr/bin/python3", "bench/edf.py", file.toString(), Integer.toString(ROUNDS))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String[] mne =
        new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .strip()
            .split(" ", -1);
    if (python.waitFor() != 0) {
      throw new IllegalStateException("bench/edf.py failed; run this from the checkout's root");
    }
    double theirs = Double.parseDouble(mne[0]);
    System.out.printf(Locale.ROOT, "%d MB, best of %d, CPU time%n", Files.size(file) >> 20, ROUNDS);
    System.out.printf(Locale.ROOT, "affectstream %.2f s (sum %.6g uV)%n", ours, sum);
    System.out.printf(
        Locale.ROOT, "MNE          %.2f s (sum %.6g uV)%n", theirs, Double.parseDouble(mne[1]));
    System.out.printf(Locale.ROOT, "%.1f times as fast%n", theirs / ours);
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }

  private static double sumOfMicrovolts(Path file) {
    double sum = 0;
    try (Recording recording = Recordings.source(file, ReadOptions.NONE).open(Feedback.NONE)) {
      List<Channel> channels = recording.info().layout().channels();
      for (SampleBlock block; (block = recording.next()) != null; ) {
        for (int c = 0; c < channels.size(); c++) {
          Channel channel = channels.get(c);
          for (int i = 0; i < block.length(); i++) {
            sum += channel.microvolts(block.stored(c, i));
          }
        }
      }
    }
    return sum;
  }

  private static void write(Path file, long bytes) throws IOException {
    Random random = new Random(1);
    EdfBytes edf = new EdfBytes(2);
    for (String site :
        "Fp1 AF3 F3 F7 FC5 FC1 C3 T7 CP5 CP1 P3 P7 PO3 O1 Oz Pz Fp2 AF4 Fz F4 F8 FC6 FC2 Cz C4 T8 CP6 CP2 P4 P8 PO4 O2"
            .split(" ", -1)) {
      edf.signal(site, "uV", 1024, i -> random.nextInt(100) - 40);
    }
    List<byte[]> pattern = IntStream.range(0, 7).mapToObj(edf::record).toList();
    int records = (int) (bytes / pattern.get(0).length);
    try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
      out.write(edf.header(records));
      for (int r = 0; r < records; r++) {
        out.write(pattern.get(r % pattern.size()));
      }
    }
  }
}

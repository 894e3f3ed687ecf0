package org.affectstream.core.recording.brainvision;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.IndexedSamples;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Lines;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.SampleBlock;

/** A BrainVision data file in text, with a line for each instant. It is read forwards only. */
final class AsciiSamples implements IndexedSamples {
  private final Path file;
  private final int skippedColumns;
  private final int width;
  private final int[] wanted;
  private final long length;
  private final Lines lines;
  private long unread;
  private long position;

  AsciiSamples(
      Path file, VisionText header, int channels, List<EegSignal> eeg, ReadContext context) {
    this.file = file;
    this.skippedColumns = count(header.text("SkipColumns"));
    this.width = skippedColumns + channels;
    this.wanted = eeg.stream().mapToInt(EegSignal::index).toArray();
    this.unread = count(header.text("SkipLines"));
    long rows = -unread;
    String last = "";
    try (Lines counted = new Lines(file)) {
      while (counted.next()) {
        String text = counted.text();
        rows += text.isBlank() ? 0 : 1;
        last = text.isBlank() ? last : text;
      }
    }
    if (rows > 0 && cells(last).length < width) {
      context.warn("the last line of " + file.getFileName() + " is cut short, and is left out");
      rows--;
    }
    if (rows <= 0) {
      throw new InputException(file + ": has no whole row of samples");
    }
    this.length = rows;
    this.lines = new Lines(file);
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public SampleBlock read(long first, int most) {
    for (unread += first - position; unread > 0; unread--) {
      nextLine();
    }
    double[] values = new double[wanted.length * most];
    for (int i = 0; i < most; i++) {
      String[] cells = cells(nextLine());
      if (cells.length != width) {
        throw refusal("has " + cells.length + " values where the header gives " + width);
      }
      for (int c = 0; c < wanted.length; c++) {
        String cell = cells[skippedColumns + wanted[c]];
        values[c * most + i] = NumberText.parse(cell);
        if (Double.isNaN(values[c * most + i]) && !cell.equalsIgnoreCase("NaN")) {
          throw refusal(InputFiles.quote(cell) + " is not a number");
        }
      }
    }
    position = first + most;
    return SampleBlock.ofValues(first, 0, most, values);
  }

  private String nextLine() {
    while (lines.next()) {
      String text = lines.text();
      if (!text.isBlank()) {
        return text;
      }
    }
    throw refusal("the file became shorter while it was read");
  }

  private InputException refusal(String cause) {
    return new InputException(file + ", line " + lines.number() + ": " + cause);
  }

  private static String[] cells(String line) {
    return line.strip().split("[\\s;]+", -1);
  }

  private static int count(String text) {
    return text.matches("\\d{1,6}") ? Integer.parseInt(text) : 0;
  }

  @Override
  public void close() {
    lines.close();
  }
}

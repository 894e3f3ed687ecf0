package org.affectstream.core.recording.gdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.recording.reading.IndexedSamples;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.SampleBlock;

/** Reads signals of one rate from a GDF file's records, in which each may have its own type. */
final class GdfSamples implements IndexedSamples {
  private static final int READ_BYTES = 1 << 18;

  private final Path path;
  private final FileChannel file;
  private final GdfHeader header;
  private final List<GdfSignal> signals;
  private final int perRecord;

  /** A type that holds the values of all the signals. */
  private final NumberType common;

  /** Whole records, from the one numbered {@link #firstHeld}. */
  private ByteBuffer held = ByteBuffer.allocate(0);

  private long firstHeld;

  GdfSamples(Path path, GdfHeader header, List<GdfSignal> signals) throws IOException {
    this.path = path;
    this.header = header;
    this.signals = signals;
    this.perRecord = signals.get(0).samples();
    this.common =
        signals.stream().allMatch(signal -> signal.type().isCount())
            ? NumberType.INT32
            : NumberType.FLOAT64;
    this.file = FileChannel.open(path);
  }

  @Override
  public long length() {
    return header.records() * perRecord;
  }

  @Override
  public SampleBlock read(long first, int most) {
    long record = first / perRecord;
    if (record < firstHeld || record >= firstHeld + held.limit() / header.recordBytes()) {
      load(record);
    }
    int from = (int) (first - firstHeld * perRecord);
    int length = Math.min(most, held.limit() / header.recordBytes() * perRecord - from);
    double[] values = new double[signals.size() * length];
    for (int c = 0; c < signals.size(); c++) {
      GdfSignal signal = signals.get(c);
      for (int i = 0; i < length; i++) {
        int at =
            (from + i) / perRecord * header.recordBytes()
                + signal.offset()
                + (from + i) % perRecord * signal.type().bytes();
        values[c * length + i] = signal.type().read(held, at);
      }
    }
    return common.block(length, values);
  }

  private void load(long record) {
    long count =
        Math.min(Math.max(1, READ_BYTES / header.recordBytes()), header.records() - record);
    try {
      held =
          InputFiles.littleEndian(
              file, header.positionOf(record), (int) count * header.recordBytes());
      firstHeld = record;
    } catch (IOException e) {
      throw InputFiles.unreadable(path, e);
    }
  }

  @Override
  public void close() {
    InputFiles.close(file);
  }
}

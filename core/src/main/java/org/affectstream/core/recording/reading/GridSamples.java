package org.affectstream.core.recording.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.SampleBlock;

/** Reads a {@link SampleGrid} from its file. */
public final class GridSamples implements IndexedSamples {
  private final Path path;
  private final FileChannel file;
  private final SampleGrid grid;
  private final int[] wanted;

  public GridSamples(Path path, SampleGrid grid, List<EegSignal> eeg) throws IOException {
    this.path = path;
    this.grid = grid;
    this.wanted = eeg.stream().mapToInt(EegSignal::index).toArray();
    this.file = FileChannel.open(path);
  }

  @Override
  public long length() {
    return grid.samples();
  }

  @Override
  public SampleBlock read(long first, int most) {
    boolean interleaved = grid.run() == 1;
    int length =
        (int)
            Math.min(
                most,
                interleaved
                    ? Math.max(1, 4 * ReadContext.BLOCK_VALUES / grid.channels())
                    : grid.run() - first % grid.run());
    int width = grid.type().bytes();
    double[] values = new double[wanted.length * length];
    ByteBuffer all =
        interleaved ? bytes(grid.positionOf(0, first), length * grid.channels() * width) : null;
    for (int c = 0; c < wanted.length; c++) {
      ByteBuffer bytes =
          all != null ? all : bytes(grid.positionOf(wanted[c], first), length * width);
      int stride = interleaved ? grid.channels() * width : width;
      for (int i = 0, at = interleaved ? wanted[c] * width : 0; i < length; i++, at += stride) {
        values[c * length + i] = grid.type().read(bytes, at);
      }
    }
    return grid.type().isCount()
        ? SampleBlock.ofCounts(
            first, 0, length, Arrays.stream(values).mapToInt(value -> (int) value).toArray())
        : SampleBlock.ofValues(first, 0, length, values);
  }

  private ByteBuffer bytes(long position, int count) {
    try {
      return InputFiles.readFully(file, position, ByteBuffer.allocate(count)).order(grid.order());
    } catch (IOException e) {
      throw InputFiles.unreadable(path, e);
    }
  }

  @Override
  public void close() {
    InputFiles.close(file);
  }
}

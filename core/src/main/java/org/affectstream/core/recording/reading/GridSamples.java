package org.affectstream.core.recording.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.SampleBlock;

/** Reads a {@link SampleGrid} from its file. */
public final class GridSamples implements IndexedSamples {
  private final Path path;
  private final FileChannel file;
  private final SampleGrid grid;
  private final List<EegSignal> eeg;

  public GridSamples(Path path, SampleGrid grid, List<EegSignal> eeg) throws IOException {
    this.path = path;
    this.grid = grid;
    this.eeg = eeg;
    this.file = FileChannel.open(path);
  }

  @Override
  public long length() {
    return grid.samples();
  }

  @Override
  public SampleBlock read(long first, int most) {
    if (grid.run() == 1) {
      Frames frames = new Frames(grid.type(), grid.channels());
      return frames.block(
          bytes(grid.positionOf(0, first), Math.min(most, frames.perRead()) * frames.bytes()), eeg);
    }
    int length = (int) Math.min(most, grid.run() - first % grid.run());
    int width = grid.type().bytes();
    double[] values = new double[eeg.size() * length];
    for (int c = 0; c < eeg.size(); c++) {
      ByteBuffer bytes = bytes(grid.positionOf(eeg.get(c).index(), first), length * width);
      for (int i = 0; i < length; i++) {
        values[c * length + i] = grid.type().read(bytes, i * width);
      }
    }
    return grid.type().block(length, values);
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

package org.affectstream.core.recording.mat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.IndexedRecording;
import org.affectstream.core.recording.reading.IndexedSamples;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.SampleBlock;

/** A matrix in a MAT file. Its shorter side is the channels; the user gives the rate and sites. */
public final class MatFormat implements RecordingFormat {
  @Override
  public boolean recognises(String head) {
    // The version and the mark of byte order end the 128 bytes of the header.
    return head.startsWith("\0\1IM", 124) || head.startsWith("\1\0MI", 124);
  }

  @Override
  public Recording open(ReadContext context) {
    String part =
        context.options().part().isEmpty() ? onlyMatrix(context) : context.options().part();
    MatMatrix matrix = MatVariables.matrix(context.file(), part);
    int count = Math.min(matrix.rows(), matrix.columns());
    if (count < 1 || count > ChannelChoice.SIGNALS) {
      throw context.refusal(
          InputFiles.quote(part)
              + " is "
              + matrix.rows()
              + " x "
              + matrix.columns()
              + ", which is not channels by samples");
    }
    Double rate = context.options().rate();
    if (rate == null) {
      throw context.refusal(
          "a MAT file does not say how many samples it has a second; give --rate, or use 'affect import' for a public dataset");
    }
    List<Signal> signals =
        IntStream.range(0, count).mapToObj(c -> new Signal(c, "Ch" + (c + 1), "")).toList();
    List<EegSignal> eeg = ChannelChoice.of(context, signals, null);
    RecordingInfo info =
        context.info(
            "MAT", rate, eeg.stream().map(signal -> signal.channel(1)).toList(), null, false);
    return new IndexedRecording(info, new MatrixSamples(matrix, eeg), List.of(), Map.of());
  }

  private static String onlyMatrix(ReadContext context) {
    Map<String, List<Integer>> shapes = MatVariables.shapes(context.file());
    List<String> large =
        shapes.entrySet().stream()
            .filter(entry -> entry.getValue().stream().anyMatch(size -> size > 100))
            .map(Map.Entry::getKey)
            .toList();
    if (large.size() != 1) {
      throw context.refusal(
          "has "
              + MatVariables.describe(shapes)
              + "; choose the EEG with --part, or use 'affect import' for a public dataset");
    }
    return large.get(0);
  }

  private record MatrixSamples(MatMatrix matrix, List<EegSignal> eeg) implements IndexedSamples {
    @Override
    public long length() {
      return Math.max(matrix.rows(), matrix.columns());
    }

    @Override
    public SampleBlock read(long first, int most) {
      boolean channelsAreRows = matrix.rows() <= matrix.columns();
      double[] values = new double[eeg.size() * most];
      for (int i = 0; i < most; i++) {
        int sample = (int) first + i;
        for (int c = 0; c < eeg.size(); c++) {
          int channel = eeg.get(c).index();
          values[c * most + i] =
              channelsAreRows ? matrix.get(channel, sample) : matrix.get(sample, channel);
        }
      }
      return SampleBlock.ofValues(first, 0, most, values);
    }

    @Override
    public void close() {}
  }
}

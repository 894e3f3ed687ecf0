package org.affectstream.core.recording.mat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.IndexedRecording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.InputFiles;

/**
 * A MAT file: an EEGLAB dataset, or else a matrix. The shorter side of that is the channels, and
 * the user gives the rate and sites.
 */
public final class MatFormat implements RecordingFormat {
  @Override
  public boolean recognises(String head) {
    // The version and the mark of byte order end the 128 bytes of the header.
    return head.startsWith("\0\1IM", 124) || head.startsWith("\1\0MI", 124);
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    String part = context.options().part();
    if (part.isEmpty()) {
      Map<String, List<Integer>> shapes = MatVariables.shapes(context.file());
      Optional<EeglabSet> set = EeglabSet.in(context, shapes.keySet());
      if (set.isPresent()) {
        return set.get().open();
      }
      part = onlyMatrix(context, shapes);
    } else if (part.matches("(EEG\\.)?data")
        && EeglabSet.in(context, MatVariables.shapes(context.file()).keySet()).isPresent()) {
      context.warn(
          "is an EEGLAB dataset; --part reads its bare numbers, without its sites and events");
    }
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
    return new IndexedRecording(
        info,
        new MatrixSamples(matrix, matrix.rows() <= matrix.columns(), eeg),
        List.of(),
        Map.of());
  }

  private static String onlyMatrix(ReadContext context, Map<String, List<Integer>> shapes) {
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
}

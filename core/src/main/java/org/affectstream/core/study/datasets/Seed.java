package org.affectstream.core.study.datasets;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.mat.MatVariables;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.study.StudyEntry;

/** SEED: 15 people, 3 recordings each, 15 film clips; negative, neutral or positive. */
final class Seed implements Dataset {
  private static final int CLIPS = 15;

  @Override
  public String name() {
    return "seed";
  }

  @Override
  public int people() {
    return 15;
  }

  @Override
  public List<StudyEntry> entries(Path folder, Feedback feedback) {
    List<Path> files = SeedFiles.find(folder, "Preprocessed_EEG");
    List<Emotion> emotions = emotions(files.get(0).resolveSibling("label.mat"));
    List<StudyEntry> entries = new ArrayList<>();
    // The names hold no recording number, but they are in order of their dates.
    Map<String, Integer> recordings = new HashMap<>();
    for (int f = 0; f < files.size(); f++) {
      int recording = recordings.merge(DatasetFiles.participantOf(files.get(f)), 1, Integer::sum);
      entries.addAll(SeedFiles.entries(files.get(f), recording, emotions));
      feedback.progress("Checking files", f + 1, files.size());
    }
    return entries;
  }

  private static List<Emotion> emotions(Path file) {
    if (!Files.exists(file)) {
      throw new InputException(
          file
              + ": no such file; SEED has its labels there (SEED-IV has none, and is imported as seed-iv)");
    }
    double[] codes = MatVariables.matrix(file, "label").values();
    if (codes.length != CLIPS
        || Arrays.stream(codes).anyMatch(code -> code != -1 && code != 0 && code != 1)) {
      throw new InputException(
          file
              + ": 'label' must be 15 values of -1, 0 or 1, but is "
              + InputFiles.quote(Arrays.toString(codes)));
    }
    return Arrays.stream(codes)
        .mapToObj(
            code -> code < 0 ? Emotion.NEGATIVE : code > 0 ? Emotion.POSITIVE : Emotion.NEUTRAL)
        .toList();
  }
}

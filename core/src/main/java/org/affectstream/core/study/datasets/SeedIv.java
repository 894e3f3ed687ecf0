package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.StudyEntry;

/** SEED-IV: 15 people, 3 recordings each, 24 film clips; neutral, sad, fear or happy. */
final class SeedIv implements Dataset {
  private static final List<Emotion> BY_CODE =
      List.of(Emotion.NEUTRAL, Emotion.SAD, Emotion.FEAR, Emotion.HAPPY);

  /** Each recording's clips. The files do not hold them. */
  private static final List<String> CODES =
      List.of("123020010121112322330303", "213002023323201121030131", "122133311210233023002010");

  @Override
  public String name() {
    return "seed-iv";
  }

  @Override
  public int people() {
    return 15;
  }

  @Override
  public List<StudyEntry> entries(Path folder, Feedback feedback) {
    List<Path> files = SeedFiles.find(folder, "eeg_raw_data");
    DatasetFiles.checkDistinct(
        files, file -> DatasetFiles.participantOf(file) + "/" + recordingOf(file));
    List<StudyEntry> entries = new ArrayList<>();
    for (int f = 0; f < files.size(); f++) {
      int recording = recordingOf(files.get(f));
      entries.addAll(
          SeedFiles.entries(
              files.get(f), recording, Emotion.decode(CODES.get(recording - 1), BY_CODE)));
      feedback.progress("Checking files", f + 1, files.size());
    }
    return entries;
  }

  private static int recordingOf(Path file) {
    Path folder = file.toAbsolutePath().normalize().getParent();
    String name = folder == null ? "" : String.valueOf(folder.getFileName());
    if (!name.matches("[123]")) {
      throw new InputException(
          file
              + ": is not in a folder named 1, 2 or 3, which in SEED-IV's eeg_raw_data says what its labels are");
    }
    return Integer.parseInt(name);
  }
}

package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.mat.MatMatrix;
import org.affectstream.core.recording.mat.MatVariables;
import org.affectstream.core.study.StudyEntry;
import org.affectstream.core.study.Trial;

/** DREAMER: 23 people rated 18 film clips, each after a baseline; all in one MAT file. */
final class Dreamer implements Dataset {
  private static final List<String> SITES =
      List.of(
          "AF3", "F7", "F3", "FC5", "T7", "P7", "O1", "O2", "P8", "T8", "FC6", "F4", "F8", "AF4");
  private static final ReadOptions OPTIONS =
      ReadOptions.NONE.withRate(128).withUnit(Unit.MICROVOLT).withMontage(SITES);
  private static final List<String> SCORES =
      List.of("ScoreValence", "ScoreArousal", "ScoreDominance");

  @Override
  public String name() {
    return "dreamer";
  }

  @Override
  public int people() {
    return 23;
  }

  @Override
  public List<StudyEntry> entries(Path folder, Feedback feedback) {
    List<Path> files = DatasetFiles.named(folder, "DREAMER\\.mat");
    if (files.isEmpty()) {
      throw new InputException(folder + ": has no file DREAMER.mat");
    }
    DatasetFiles.checkDistinct(files, file -> "");
    Path file = files.get(0);
    List<StudyEntry> entries = new ArrayList<>();
    for (int person = 1; person <= MatVariables.count(file, "DREAMER.Data"); person++) {
      entries.addAll(entriesOf(file, person, feedback));
    }
    if (entries.isEmpty()) {
      throw new InputException(file + ": DREAMER.Data has no trials");
    }
    return entries;
  }

  private static List<StudyEntry> entriesOf(Path file, int person, Feedback feedback) {
    String data = "DREAMER.Data{" + person + "}.";
    String participant = DatasetFiles.participant(person);
    int clips = MatVariables.count(file, data + "EEG.stimuli");
    List<double[]> scores =
        SCORES.stream().map(score -> MatVariables.matrix(file, data + score).values()).toList();
    if (scores.stream().anyMatch(score -> score.length != clips)) {
      throw new InputException(
          file
              + ": person "
              + person
              + " has "
              + clips
              + " clips, but "
              + scores.stream().map(score -> score.length).toList()
              + " scores");
    }
    List<StudyEntry> entries = new ArrayList<>();
    for (int clip = 1; clip <= clips; clip++) {
      int row = clip - 1;
      Ratings ratings =
          new Ratings(scores.stream().map(score -> score[row]).toList(), 3)
              .checked(file, "person " + person + ", clip " + clip, feedback);
      entries.add(
          StudyEntry.of(
              file,
              signal(file, data + "EEG.baseline{" + clip + "}"),
              participant,
              Trial.BASELINE));
      entries.add(
          ratings.entry(file, signal(file, data + "EEG.stimuli{" + clip + "}"), participant, clip));
    }
    return entries;
  }

  private static ReadOptions signal(Path file, String part) {
    MatMatrix matrix = MatVariables.matrix(file, part);
    if (matrix.columns() != SITES.size() || matrix.rows() <= SITES.size()) {
      throw new InputException(
          file
              + ": "
              + part
              + " must be samples x 14 channels, but is "
              + matrix.rows()
              + " x "
              + matrix.columns());
    }
    return OPTIONS.withPart(part);
  }
}

package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.mat.MatMatrix;
import org.affectstream.core.recording.mat.MatVariables;
import org.affectstream.core.study.StudyEntry;
import org.affectstream.core.study.Trial;

/** DEAP, from its preprocessed MAT files: 32 people rated 40 music videos of a minute each. */
final class Deap implements Dataset {
  private static final int RATE_HZ = 128;
  private static final int BASELINE_SECONDS = 3;
  private static final int SCALES = 4;
  private static final List<String> SITES =
      List.of(
          ("Fp1 AF3 F3 F7 FC5 FC1 C3 T7 CP5 CP1 P3 P7 PO3 O1 Oz Pz "
                  + "Fp2 AF4 Fz F4 F8 FC6 FC2 Cz C4 T8 CP6 CP2 P4 P8 PO4 O2")
              .split(" ", -1));
  private static final ReadOptions OPTIONS =
      ReadOptions.NONE
          .withRate(RATE_HZ)
          .withUnit(Unit.MICROVOLT)
          .withChannels(List.of("1-32"))
          .withMontage(SITES);

  @Override
  public String name() {
    return "deap";
  }

  @Override
  public int people() {
    return 32;
  }

  @Override
  public List<StudyEntry> entries(Path folder, Feedback feedback) {
    List<Path> files = DatasetFiles.named(folder, "s\\d{1,3}\\.mat");
    if (files.isEmpty()) {
      throw new InputException(
          folder + ": " + whatItHolds(folder) + "; give the folder data_preprocessed_matlab");
    }
    DatasetFiles.checkDistinct(files, DatasetFiles::participantOf);
    List<StudyEntry> entries = new ArrayList<>();
    for (int f = 0; f < files.size(); f++) {
      entries.addAll(entriesOf(files.get(f), feedback));
      feedback.progress("Checking files", f + 1, files.size());
    }
    return entries;
  }

  private static String whatItHolds(Path folder) {
    if (!DatasetFiles.named(folder, "s\\d+\\.dat").isEmpty()) {
      return "holds Python pickles, which are never loaded";
    }
    return DatasetFiles.named(folder, "s\\d+\\.bdf").isEmpty()
        ? "has no files named like s01.mat"
        : "holds the original BDF files, which are not imported";
  }

  private static List<StudyEntry> entriesOf(Path file, Feedback feedback) {
    Map<String, List<Integer>> shapes = MatVariables.shapes(file);
    List<Integer> data = shapes.getOrDefault("data", List.of());
    if (data.size() != 3
        || data.get(1) < SITES.size()
        || data.get(2) <= Math.max(data.get(1), BASELINE_SECONDS * RATE_HZ)
        || !List.of(data.get(0), SCALES).equals(shapes.get("labels"))) {
      throw new InputException(
          file
              + ": must have data (40 trials x 40 channels x 8064 samples) and labels (40 x 4), but has "
              + MatVariables.describe(shapes));
    }
    MatMatrix labels = MatVariables.matrix(file, "labels");
    String participant = DatasetFiles.participantOf(file);
    List<StudyEntry> entries = new ArrayList<>();
    for (int clip = 1; clip <= labels.rows(); clip++) {
      int row = clip - 1;
      ReadOptions options = OPTIONS.withPart("data(" + clip + ",:,:)");
      Ratings ratings =
          new Ratings(
                  IntStream.range(0, SCALES).mapToObj(scale -> labels.get(row, scale)).toList(), 5)
              .checked(file, "trial " + clip, feedback);
      entries.add(
          StudyEntry.of(file, options, participant, Trial.BASELINE).during(0, BASELINE_SECONDS));
      entries.add(
          ratings
              .entry(file, options, participant, clip)
              .during(BASELINE_SECONDS, data.get(2) / (double) RATE_HZ));
    }
    return entries;
  }
}

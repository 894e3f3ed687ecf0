package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.mat.MatVariables;
import org.affectstream.core.study.StudyEntry;

/** What SEED and SEED-IV share: a MAT file a recording, with a 62 x N variable a trial. */
final class SeedFiles {
  static final List<String> SITES =
      List.of(
          ("FP1 FPZ FP2 AF3 AF4 F7 F5 F3 F1 FZ F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCZ FC2 FC4 FC6 FT8 T7 "
                  + "C5 C3 C1 CZ C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPZ CP2 CP4 CP6 TP8 P7 P5 P3 P1 PZ P2 "
                  + "P4 P6 P8 PO7 PO5 PO3 POZ PO4 PO6 PO8 CB1 O1 OZ O2 CB2")
              .split(" ", -1));

  private static final ReadOptions OPTIONS =
      ReadOptions.NONE.withRate(200).withUnit(Unit.MICROVOLT).withMontage(SITES);
  private static final Pattern TRIAL = Pattern.compile("\\w*eeg(\\d{1,3})");

  private SeedFiles() {}

  /**
   * The files with signal. Folders of features have files of the same names, and are passed over.
   */
  static List<Path> find(Path folder, String rightFolder) {
    List<Path> all = DatasetFiles.named(folder, "\\d{1,3}_\\d{8}\\.mat");
    if (all.isEmpty()) {
      throw new InputException(
          folder + ": has no files named like 1_20131027.mat; give the folder " + rightFolder);
    }
    Map<Path, Boolean> hasSignal = new HashMap<>();
    List<Path> files =
        all.stream()
            .filter(
                file ->
                    hasSignal.computeIfAbsent(
                        file.toAbsolutePath().getParent(),
                        unused ->
                            MatVariables.shapes(file).keySet().stream()
                                .anyMatch(TRIAL.asMatchPredicate())))
            .toList();
    if (files.isEmpty()) {
      throw new InputException(
          all.get(0)
              + ": holds features, not signal ("
              + MatVariables.describe(MatVariables.shapes(all.get(0)))
              + "); give the folder "
              + rightFolder);
    }
    DatasetFiles.checkDistinct(files, file -> file.getFileName().toString());
    return files;
  }

  /** A trial's number is the end of its variable's name; the order in the file means nothing. */
  static List<StudyEntry> entries(Path file, int recording, List<Emotion> emotions) {
    Map<String, List<Integer>> shapes = MatVariables.shapes(file);
    NavigableMap<Integer, String> variables = new TreeMap<>();
    for (var variable : shapes.entrySet()) {
      Matcher trial = TRIAL.matcher(variable.getKey());
      if (trial.matches()) {
        if (variable.getValue().size() != 2
            || variable.getValue().get(0) != SITES.size()
            || variable.getValue().get(1) < SITES.size()) {
          throw new InputException(
              file
                  + ": a trial must be 62 channels x samples, but there is "
                  + MatVariables.describe(Map.ofEntries(variable)));
        }
        variables.put(Integer.parseInt(trial.group(1)), variable.getKey());
      }
    }
    if (variables.size() != emotions.size()
        || variables.firstKey() != 1
        || variables.lastKey() != emotions.size()) {
      throw new InputException(
          file
              + ": must have trials 1 to "
              + emotions.size()
              + ", but has "
              + variables.keySet()
              + " (SEED has 15, and SEED-IV 24)");
    }
    return variables.entrySet().stream()
        .map(
            trial ->
                emotions
                    .get(trial.getKey() - 1)
                    .entry(file, OPTIONS.withPart(trial.getValue()), recording, trial.getKey()))
        .toList();
  }
}

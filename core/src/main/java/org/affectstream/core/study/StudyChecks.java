package org.affectstream.core.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;

/** Warns of what a study table allows, but is more often a slip than meant. */
final class StudyChecks {
  private static final int MOST_TOLD = 5;

  /** Rows that follow each other may overlap by this much, as their times are rounded. */
  private static final double TOUCHING_SECONDS = 0.01;

  private StudyChecks() {}

  /** A label that occurs once, among others that recur, is likely mistyped. */
  static void warnOfLoneLabels(Study study, String column, Feedback feedback) {
    Map<String, List<Trial>> byLabel =
        study.trials().stream()
            .collect(Collectors.groupingBy(Trial::label, LinkedHashMap::new, Collectors.toList()));
    List<Trial> lone =
        byLabel.values().stream()
            .filter(rows -> rows.size() == 1)
            .map(rows -> rows.get(0))
            .toList();
    boolean ratings =
        lone.size() > MOST_TOLD
            && byLabel.keySet().stream().noneMatch(label -> Double.isNaN(NumberText.parse(label)));
    if (lone.size() < byLabel.size() && !ratings) {
      tell(
          lone.stream()
              .map(
                  row ->
                      row.place()
                          + ": the "
                          + column
                          + " "
                          + InputFiles.quote(row.label())
                          + " occurs only here; check its spelling")
              .toList(),
          study.name() + ": more labels occur only once",
          feedback);
    }
  }

  /** Signal under two labels teaches nothing. A baseline may lie within a trial. */
  static void warnOfOverlaps(Study study, Feedback feedback) {
    Map<RecordingSource, List<Trial>> bySource =
        study.trials().stream()
            .collect(
                Collectors.groupingBy(
                    Trial::source, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
    List<String> overlaps = new ArrayList<>();
    for (List<Trial> rows : bySource.values()) {
      rows.sort(Comparator.comparingDouble(Trial::start));
      // If a row overlaps an earlier one of another label, it overlaps one of these two.
      Trial furthest = rows.get(0);
      Trial furthestOther = furthest;
      for (Trial row : rows) {
        Trial other = furthest.label().equals(row.label()) ? furthestOther : furthest;
        if (overlaps.size() <= MOST_TOLD
            && !other.label().equals(row.label())
            && other.end() > row.start() + TOUCHING_SECONDS) {
          overlaps.add(
              row.place()
                  + ": its "
                  + InputFiles.quote(row.label())
                  + " overlaps the "
                  + InputFiles.quote(other.label())
                  + " of "
                  + other.place()
                  + "; check their start and end");
        }
        boolean differs = !row.label().equals(furthest.label());
        if (row.end() > furthest.end()) {
          furthestOther = differs ? furthest : furthestOther;
          furthest = row;
        } else if (differs
            && (row.end() > furthestOther.end()
                || furthestOther.label().equals(furthest.label()))) {
          furthestOther = row;
        }
      }
    }
    tell(overlaps, study.name() + ": more rows of different labels overlap", feedback);
  }

  private static void tell(List<String> warnings, String more, Feedback feedback) {
    warnings.stream().limit(MOST_TOLD).forEach(feedback::warn);
    if (warnings.size() > MOST_TOLD) {
      feedback.warn(more);
    }
  }
}

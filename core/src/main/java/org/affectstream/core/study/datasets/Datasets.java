package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.study.StudyEntry;

/** The datasets that can be imported. */
public final class Datasets {
  public static final List<Dataset> ALL =
      List.of(new Seed(), new SeedIv(), new SeedV(), new Deap(), new Dreamer());

  private Datasets() {}

  public static Dataset named(String name) {
    return ALL.stream()
        .filter(dataset -> Row.key(dataset.name()).equals(Row.key(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "there is no dataset '"
                        + name
                        + "'; the datasets are bids, "
                        + ALL.stream().map(Dataset::name).collect(Collectors.joining(", "))));
  }

  /** The dataset's rows, with a warning if people are missing. */
  public static List<StudyEntry> entries(Dataset dataset, Path folder, Feedback feedback) {
    List<StudyEntry> entries = dataset.entries(folder, feedback);
    long people = entries.stream().map(StudyEntry::participant).distinct().count();
    if (people < dataset.people()) {
      feedback.warn(
          folder
              + ": has "
              + people
              + " of the dataset's "
              + dataset.people()
              + " people, so scores are not comparable with published ones");
    }
    return entries;
  }
}

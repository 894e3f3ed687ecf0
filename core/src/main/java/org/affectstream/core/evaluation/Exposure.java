package org.affectstream.core.evaluation;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;

/**
 * Which of a study's trials a finished model may have seen. It has seen a person if it knows their
 * id or one of their recordings. For a person's own model, their other recordings are new.
 */
final class Exposure {
  private final Model model;
  private final Study study;

  /** A name that several people's recordings share, such as rest.edf, identifies nobody. */
  private final Set<String> knownRecordings;

  private final Set<String> knownPeople;

  Exposure(Model model, Study study) {
    this.model = model;
    this.study = study;
    Map<String, Set<String>> owners =
        study.rows().stream()
            .collect(
                Collectors.groupingBy(
                    Exposure::recordingOf,
                    Collectors.mapping(Trial::participant, Collectors.toSet())));
    knownRecordings = Set.copyOf(model.data().recordings());
    knownPeople = new HashSet<>(model.data().participants());
    owners.forEach(
        (recording, people) -> {
          if (people.size() == 1 && knownRecordings.contains(recording)) {
            knownPeople.addAll(people);
          }
        });
  }

  boolean hasSeen(Trial row) {
    return row.participant().equals(model.participant())
        ? knownRecordings.contains(recordingOf(row))
        : knownPeople.contains(row.participant());
  }

  List<String> seenParticipants() {
    return study.trials().stream()
        .filter(this::hasSeen)
        .map(Trial::participant)
        .distinct()
        .toList();
  }

  /**
   * The study without the trials that the model may have seen.
   *
   * @throws InputException if none is left
   */
  Study unseen(Feedback feedback) {
    List<String> seen = seenParticipants();
    List<Trial> kept =
        study.rows().stream().filter(row -> row.isBaseline() || !hasSeen(row)).toList();
    String what = model.participant() == null ? "people" : "recordings";
    if (kept.stream().allMatch(Trial::isBaseline)) {
      throw new InputException(
          study.name()
              + ": model "
              + model.id()
              + " was trained on all these "
              + what
              + " ("
              + Words.some(seen)
              + "), going by ids and file names; it can be scored only on "
              + what
              + " it has not seen");
    }
    if (!seen.isEmpty()) {
      feedback.warn(
          "not scored, since model "
              + model.id()
              + " was trained on them: "
              + (model.participant() == null ? "" : "some recordings of ")
              + Words.some(seen));
    }
    return Studies.of(new Study(study.name(), kept), null);
  }

  private static String recordingOf(Trial row) {
    return Words.lastSegment(row.source().name());
  }
}

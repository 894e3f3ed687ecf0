package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** Narrows studies to the rows that are to be used. */
final class Studies {
  private Studies() {}

  /** One participant's rows; for null, those of everyone who has a trial. */
  static Study of(Study study, @Nullable String participant) {
    List<String> all = study.participants();
    if (participant != null && !all.contains(participant)) {
      throw new InputException(
          study.name()
              + ": has no trial of '"
              + participant
              + "'; the participants are "
              + String.join(", ", all));
    }
    Set<String> kept = participant == null ? Set.copyOf(all) : Set.of(participant);
    return new Study(
        study.name(),
        study.rows().stream().filter(row -> kept.contains(row.participant())).toList());
  }

  /** The rows that those settings use, with the labels that they learn. */
  static Study toLearn(Study study, TrainingSettings settings, Feedback feedback) {
    return Targets.labelled(of(study, settings.participant()), settings.numeric(), feedback);
  }

  /** The rows that a finished model can be scored on, with the labels that it learned. */
  static Study toScore(Study study, Model model, Feedback feedback) {
    Study labelled = Targets.labelled(study, model.content().learning().numeric(), Feedback.NONE);
    return model.regresses() ? labelled : withClasses(labelled, model.classes(), feedback);
  }

  /** Of a study that {@link #toScore} gave. */
  static Design designFor(Study study, Model model) {
    return model.regresses()
        ? Targets.design(study, model.content().learning().numeric())
        : Design.of(study, model.classes());
  }

  /** The rows of a test study that a model of the training study can be scored on. */
  static Study testable(Study test, Study training, boolean regresses, Feedback feedback) {
    Study kept = regresses ? test : withClasses(test, training.classes(), feedback);
    checkApart(kept, training);
    return kept;
  }

  /** Without the trials of any class that a model does not know. */
  static Study withClasses(Study test, List<String> known, Feedback feedback) {
    List<String> unknown = test.classes().stream().filter(label -> !known.contains(label)).toList();
    if (test.classes().size() - unknown.size() < 2) {
      throw new InputException(
          test.name()
              + ": needs at least two of the model's classes,  "
              + known
              + ", but has "
              + test.classes());
    }
    if (!unknown.isEmpty()) {
      feedback.warn(
          test.name() + ": not scored, since the model has no such class: " + Words.some(unknown));
    }
    Study kept =
        new Study(
            test.name(),
            test.rows().stream().filter(row -> !unknown.contains(row.label())).toList());
    return of(kept, null);
  }

  private static void checkApart(Study test, Study training) {
    Map<RecordingSource, List<Trial>> trained =
        training.trials().stream().collect(Collectors.groupingBy(Trial::source));
    for (Trial row : test.trials()) {
      for (Trial other : trained.getOrDefault(row.source(), List.of())) {
        if (Design.overlap(row, other)) {
          throw new InputException(
              row.place()
                  + ": this signal is also trained on ("
                  + other.place()
                  + "); --test needs other recordings");
        }
      }
    }
  }
}

package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Trial;

/** A finished model on the folds of a study, which it may or may not have been trained on. */
final class Contender {
  private final Model model;
  private final MeasuredStudy data;
  private final CrossValidator validator;
  private final List<Fold> folds;

  /**
   * @throws CannotHoldOut if the study is too small for the split
   */
  Contender(Model model, MeasuredStudy data, Split split, long seed, Feedback feedback) {
    this.model = model;
    this.data = data;
    this.validator = new CrossValidator(data, model.content().learning(), split, seed, feedback);
    this.folds = validator.folds();
  }

  CrossValidator validator() {
    return validator;
  }

  int foldCount() {
    return folds.size();
  }

  /** How many folds its own weights cannot honestly be scored on. */
  int foldsToRefit() {
    return (int) folds.stream().filter(this::needsRefit).count();
  }

  /** By its own weights, on every fold. */
  List<Prediction> asItIs() {
    return predict(fold -> false);
  }

  /** By its own weights where the held-out data is new to it, and by a refit elsewhere. */
  List<Prediction> heldOut() {
    return predict(this::needsRefit);
  }

  private List<Prediction> predict(Predicate<Fold> refit) {
    Fitter fitter = validator.quietFitter();
    List<List<Prediction>> byFold =
        Parallel.map(
            "Folds of " + model.id(),
            IntStream.range(0, folds.size()).boxed().toList(),
            validator.feedback(),
            index -> {
              Fold fold = folds.get(index);
              Fitted fitted =
                  refit.test(fold) ? fitter.fit(fold.train()) : model.content().fitted();
              return Prediction.of(fitted, data, fold.test(), index);
            });
    return byFold.stream().flatMap(List::stream).toList();
  }

  /** An imported model cannot be refitted, so the gate scores it only on what is new to it. */
  private boolean needsRefit(Fold fold) {
    if (model.imported()) {
      return false;
    }
    return (!model.regresses() && !model.classes().equals(data.design().classes()))
        || Arrays.stream(fold.test()).anyMatch(row -> mayHaveSeen(data.design().rows().get(row)));
  }

  /**
   * Across people, having seen the person is enough. Within one person, a later recording is new to
   * the model, but only if it knows this study's recordings by the same names.
   */
  private boolean mayHaveSeen(Trial row) {
    if (hasRecording(row)) {
      return true;
    }
    return model.data().participants().contains(row.participant())
        && (validator.split().cv() == CrossValidation.PARTICIPANT
            || data.design().rows().stream().noneMatch(this::hasRecording));
  }

  private boolean hasRecording(Trial row) {
    return model.data().recordings().contains(Words.lastSegment(row.source().name()));
  }
}

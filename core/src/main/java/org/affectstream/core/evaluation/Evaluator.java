package org.affectstream.core.evaluation;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.Assessor.Holdout;
import org.affectstream.core.evaluation.CrossValidator.Outcome;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.study.Study;

/** Scores a method on data that it was not fitted to. */
public final class Evaluator {
  private final MeasuredStudy data;
  private final Learning learning;
  private final SafeguardSettings safeguards;
  private final TrainingSettings settings;
  private final EvaluationSettings how;
  private final Warnings warnings;

  Evaluator(
      MeasuredStudy data, TrainingSettings settings, EvaluationSettings how, Warnings warnings) {
    this.data = data;
    this.learning = settings.learning();
    this.safeguards = settings.safeguards();
    this.settings = settings;
    this.how = how;
    this.warnings = warnings;
  }

  /** By cross-validation within one study. */
  public static Assessment evaluate(
      Study study, TrainingSettings settings, EvaluationSettings how, Feedback feedback) {
    Warnings warnings = new Warnings(feedback);
    Study used = Studies.toLearn(study, settings, warnings);
    Design design = Targets.design(used, settings.numeric());
    Folds.check(design, how.split(), warnings);
    Measuring measuring = Survey.of(List.of(used), warnings).measuring(settings, warnings);
    double leadIn = settings.safeguards().leadInSeconds();
    MeasuredStudy data = StudyLoader.load(used, design, measuring, leadIn, warnings);
    return new Evaluator(data, settings, how, warnings).crossValidate();
  }

  /**
   * Fitted to all of one study, and scored on another. The split only says what the inner folds of
   * a search hold out.
   */
  public static Assessment test(
      Study study,
      Study test,
      TrainingSettings settings,
      EvaluationSettings how,
      Feedback feedback) {
    Warnings warnings = new Warnings(feedback);
    Study used = Studies.toLearn(study, settings, warnings);
    Design design = Targets.design(used, settings.numeric());
    Study scored =
        Studies.testable(
            Studies.toLearn(test, settings, Feedback.NONE), used, design.isNumeric(), warnings);
    Measuring measuring = Survey.of(List.of(used, scored), warnings).measuring(settings, warnings);
    MeasuredStudy data = StudyLoader.load(used, design, measuring, warnings);
    return new Evaluator(data, settings, how, warnings)
        .scoreOn(
            StudyLoader.load(
                scored,
                design.isNumeric()
                    ? Targets.design(scored, settings.numeric())
                    : Design.of(scored, design.classes()),
                measuring,
                settings.safeguards().leadInSeconds(),
                warnings));
  }

  Assessment crossValidate() {
    Split split = how.split();
    CrossValidator validator = new CrossValidator(data, learning, split, learning.seed(), warnings);
    List<Fold> folds = validator.folds();
    List<Outcome> outcomes = validator.run(folds, safeguards, how.explain());
    Explanation explanation =
        how.explain()
            ? Explanation.of(
                validator.fitter().fit(data.design().allRows()),
                outcomes.stream().map(Outcome::explanation).toList(),
                data)
            : null;
    Holdout holdout =
        new Holdout(
            data,
            folds,
            split.cv().word(),
            split.description(),
            split.cv() == CrossValidation.PARTICIPANT);
    return new Assessor(data, settings, how, warnings)
        .result(holdout, outcomes, validator::scoreWith, explanation);
  }

  /** The model never saw these labels, so a permutation of them needs no refit. */
  private Assessment scoreOn(MeasuredStudy test) {
    Fitter fitter = new Fitter(data, learning, how.split().cv(), warnings);
    Fold fold = new Fold(data.design().allRows(), test.design().allRows());
    Tuning.Candidate chosen = fitter.choose(fold.train());
    Fitted fitted = fitter.fit(fold.train(), chosen);
    Safeguards guards =
        new SafeguardFitter(fitter, safeguards).fit(fold.train(), fold.train(), chosen);
    List<HeldOutRow> rows = HeldOutRow.of(fitted, guards, test, fold.test(), 0);
    List<Prediction> predictions = rows.stream().map(HeldOutRow::prediction).toList();
    List<String> inBoth =
        test.design().participants().stream()
            .filter(data.design().participants()::contains)
            .toList();
    if (!inBoth.isEmpty()) {
      warnings.warn(
          "both studies have "
              + Words.some(inBoth)
              + "; if those are the same people, this is no cross-person figure");
    }
    return new Assessor(data, settings, how, warnings)
        .result(
            new Holdout(
                test, List.of(fold), "test", "all of " + test.design().study(), inBoth.isEmpty()),
            List.of(Outcome.of(fitter, fitted, guards, rows, false)),
            labels -> Prediction.score(predictions, test.design().withLabels(labels)),
            how.explain() ? Explanation.of(fitted, List.of(), data) : null);
  }
}

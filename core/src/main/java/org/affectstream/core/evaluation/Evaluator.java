package org.affectstream.core.evaluation;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.CrossValidator.Outcome;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.study.Study;
import org.jspecify.annotations.Nullable;

/** Scores a method on data that it was not fitted to. */
public final class Evaluator {
  private final MeasuredStudy data;
  private final Learning learning;
  private final SafeguardSettings safeguards;
  private final String target;
  private final EvaluationSettings how;
  private final Warnings warnings;

  Evaluator(
      MeasuredStudy data, TrainingSettings settings, EvaluationSettings how, Warnings warnings) {
    this.data = data;
    this.learning = settings.learning();
    this.safeguards = settings.safeguards();
    this.target = settings.target();
    this.how = how;
    this.warnings = warnings;
  }

  /** By cross-validation within one study. */
  public static Evaluation evaluate(
      Study study, TrainingSettings settings, EvaluationSettings how, Feedback feedback) {
    Warnings warnings = new Warnings(feedback);
    Study used = Studies.of(study, settings.participant());
    Design design = Design.of(used);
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
  public static Evaluation test(
      Study study,
      Study test,
      TrainingSettings settings,
      EvaluationSettings how,
      Feedback feedback) {
    Warnings warnings = new Warnings(feedback);
    Study used = Studies.of(study, settings.participant());
    Design design = Design.of(used);
    Study scored = Studies.testable(Studies.of(test, settings.participant()), used, warnings);
    Measuring measuring = Survey.of(List.of(used, scored), warnings).measuring(settings, warnings);
    MeasuredStudy data = StudyLoader.load(used, design, measuring, warnings);
    return new Evaluator(data, settings, how, warnings)
        .scoreOn(
            StudyLoader.load(
                scored,
                Design.of(scored, design.classes()),
                measuring,
                settings.safeguards().leadInSeconds(),
                warnings));
  }

  Evaluation crossValidate() {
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
    return result(holdout, outcomes, validator::balancedAccuracyWith, explanation);
  }

  /** The model never saw these labels, so a permutation of them needs no refit. */
  private Evaluation scoreOn(MeasuredStudy test) {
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
    return result(
        new Holdout(
            test, List.of(fold), "test", "all of " + test.design().study(), inBoth.isEmpty()),
        List.of(Outcome.of(fitter, fitted, guards, rows, false)),
        labels -> Tally.balancedAccuracy(Tally.of(predictions, test.design().withLabels(labels))),
        how.explain() ? Explanation.of(fitted, List.of(), data) : null);
  }

  /** What was scored. */
  record Holdout(
      MeasuredStudy study, List<Fold> folds, String cv, String description, boolean crossPerson) {}

  Evaluation result(
      Holdout holdout,
      List<Outcome> outcomes,
      ToDoubleFunction<int[]> scoreUnderLabels,
      @Nullable Explanation explanation) {
    Design design = holdout.study().design();
    List<HeldOutRow> rows = outcomes.stream().flatMap(outcome -> outcome.rows().stream()).toList();
    List<Prediction> predictions = rows.stream().map(HeldOutRow::prediction).toList();
    double hop = data.measuring().windowing().hopSeconds();
    ProbabilityScoring raw = new ProbabilityScoring(predictions, design);
    ProbabilityScoring smoothed =
        safeguards.smoothSeconds() == 0
            ? null
            : new ProbabilityScoring(
                HeldOutRow.smoothed(rows, design, safeguards.smoothSeconds(), hop), design);
    warnOfUntemperedFolds(outcomes);
    List<ClassLosses> losses = ClassLosses.of(holdout.study());
    ClassLosses.warnIfUnequal(losses, warnings);
    Scoring scoring = new Scoring(predictions, design);
    List<Tally> tallies = scoring.tallies();
    List<ClassScores> perClass = scoring.perClass();
    double balancedAccuracy = Tally.balancedAccuracy(tallies);
    Permutation permutation = permutation(design, scoreUnderLabels, balancedAccuracy);
    List<MeasuredStudy> studies = Stream.of(data, holdout.study()).distinct().toList();
    return new Evaluation(
        balancedAccuracy,
        ClassScores.mean(perClass, ClassScores::aucRoc),
        1.0 / perClass.size(),
        raw.scores(hop),
        StrictMath.log(design.classes().size()),
        smoothed == null ? null : smoothed.scores(hop),
        safeguards.screen() ? HeldOutRow.unfamiliarShare(rows) : null,
        Controls.of(data, holdout.study(), holdout.folds(), holdout.crossPerson()),
        Tally.windowsIn(tallies),
        outcomes.size(),
        outcomes.size() > 1 && Tally.everyFoldHoldsEveryClass(tallies),
        holdout.cv(),
        holdout.description(),
        holdout.crossPerson(),
        Interval.of(tallies, design, holdout.crossPerson()),
        permutation,
        design.classes(),
        scoring.confusion(),
        perClass,
        scoring.perParticipant(),
        Rejection.summed(studies.stream().flatMap(study -> study.rejected().stream())),
        losses,
        data.provenance(target),
        studies.size() > 1 ? holdout.study().provenance(target) : null,
        data.measuring(),
        learning,
        safeguards,
        tuned(outcomes),
        warnings.all(),
        HeldOutWindow.of(rows, design),
        scoring.roc(),
        smoothed == null
            ? List.of(raw.reliability("each window"))
            : List.of(raw.reliability("each window"), smoothed.reliability("smoothed")),
        explanation);
  }

  private void warnOfUntemperedFolds(List<Outcome> outcomes) {
    long untempered =
        outcomes.stream().filter(fold -> fold.safeguards().tempering() == null).count();
    if (safeguards.temper() && untempered > 0) {
      warnings.warn(
          "in "
              + untempered
              + " of "
              + Words.count(outcomes.size(), "fold")
              + ", nothing more can be held out, so their probabilities are untempered");
    }
  }

  private @Nullable Permutation permutation(
      Design design, ToDoubleFunction<int[]> score, double observed) {
    if (how.permutations() == 0) {
      return null;
    }
    return Permutation.run(
        design, score, observed, how.permutations(), Integer.MAX_VALUE, learning.seed(), warnings);
  }

  private static List<Evaluation.Tuned> tuned(List<Outcome> outcomes) {
    Map<String, Integer> folds = new LinkedHashMap<>();
    outcomes.forEach(outcome -> folds.merge(outcome.chosen(), 1, Integer::sum));
    folds.remove("");
    return folds.entrySet().stream()
        .map(entry -> new Evaluation.Tuned(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparingInt(Evaluation.Tuned::folds).reversed())
        .toList();
  }
}

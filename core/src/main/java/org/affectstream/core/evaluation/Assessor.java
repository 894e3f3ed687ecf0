package org.affectstream.core.evaluation;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.affectstream.core.evaluation.CrossValidator.Outcome;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.recipe.Figure;
import org.jspecify.annotations.Nullable;

/**
 * Turns the folds' held-out results into an {@link Assessment}.
 *
 * @param data the study that was trained on
 */
record Assessor(
    MeasuredStudy data, TrainingSettings settings, EvaluationSettings how, Warnings warnings) {
  /** What was scored. */
  record Holdout(
      MeasuredStudy study, List<Fold> folds, String cv, String description, boolean crossPerson) {}

  Assessment result(
      Holdout holdout,
      List<Outcome> outcomes,
      ToDoubleFunction<int[]> scoreUnderLabels,
      @Nullable Explanation explanation) {
    warnOfUntemperedFolds(outcomes);
    return holdout.study().design().isNumeric()
        ? ofNumbers(holdout, outcomes, scoreUnderLabels, explanation)
        : ofClasses(holdout, outcomes, scoreUnderLabels, explanation);
  }

  private RegressionEvaluation ofNumbers(
      Holdout holdout,
      List<Outcome> outcomes,
      ToDoubleFunction<int[]> scoreUnderLabels,
      @Nullable Explanation explanation) {
    Design design = holdout.study().design();
    List<HeldOutRow> rows = rowsOf(outcomes);
    IntToDoubleFunction trainingMean = fold -> outcomes.get(fold).rows().get(0).trainingMean();
    RegressionScoring raw =
        new RegressionScoring(
            rows.stream().map(HeldOutRow::prediction).toList(), design, trainingMean);
    ClassLosses.warnIfUnequal(ClassLosses.of(holdout.study()), warnings);
    Permutation permutation = permutation(design, scoreUnderLabels, raw.correlation());
    return new RegressionEvaluation(
        raw.scores(),
        raw.meanOverPeople(),
        raw.pooled(),
        raw.betweenPeople(),
        smoothed(rows, design)
            .map(each -> new RegressionScoring(each, design, trainingMean).scores())
            .orElse(null),
        unfamiliar(rows),
        Controls.of(data, holdout.study(), holdout.folds(), holdout.crossPerson()),
        raw.rows().stream().mapToInt(RegressionScoring.Row::windows).sum(),
        outcomes.size(),
        holdout.cv(),
        holdout.description(),
        holdout.crossPerson(),
        raw.interval(holdout.crossPerson()),
        permutation,
        raw.perParticipant(),
        rejected(holdout),
        data.provenance(settings.target()),
        testData(holdout),
        data.measuring(),
        settings.learning(),
        settings.safeguards(),
        warnings.all(),
        HeldOutWindow.of(rows, design),
        new Figure.Curve(
            "trials",
            raw.rows().stream().mapToDouble(RegressionScoring.Row::truth).toArray(),
            raw.rows().stream().mapToDouble(RegressionScoring.Row::estimate).toArray()),
        explanation);
  }

  private static List<HeldOutRow> rowsOf(List<Outcome> outcomes) {
    return outcomes.stream().flatMap(outcome -> outcome.rows().stream()).toList();
  }

  private Optional<List<Prediction>> smoothed(List<HeldOutRow> rows, Design design) {
    double seconds = settings.safeguards().smoothSeconds();
    double hop = data.measuring().windowing().hopSeconds();
    return seconds == 0
        ? Optional.empty()
        : Optional.of(HeldOutRow.smoothed(rows, design, seconds, hop));
  }

  private @Nullable Double unfamiliar(List<HeldOutRow> rows) {
    return settings.safeguards().screen() ? HeldOutRow.unfamiliarShare(rows) : null;
  }

  private List<Rejection> rejected(Holdout holdout) {
    return Rejection.summed(
        Stream.of(data, holdout.study()).distinct().flatMap(study -> study.rejected().stream()));
  }

  private @Nullable TrainingData testData(Holdout holdout) {
    return holdout.study().equals(data) ? null : holdout.study().provenance(settings.target());
  }

  private Evaluation ofClasses(
      Holdout holdout,
      List<Outcome> outcomes,
      ToDoubleFunction<int[]> scoreUnderLabels,
      @Nullable Explanation explanation) {
    Design design = holdout.study().design();
    List<HeldOutRow> rows = rowsOf(outcomes);
    List<Prediction> predictions = rows.stream().map(HeldOutRow::prediction).toList();
    double hop = data.measuring().windowing().hopSeconds();
    ProbabilityScoring raw = new ProbabilityScoring(predictions, design);
    ProbabilityScoring smoothed =
        smoothed(rows, design).map(each -> new ProbabilityScoring(each, design)).orElse(null);
    List<ClassLosses> losses = ClassLosses.of(holdout.study());
    ClassLosses.warnIfUnequal(losses, warnings);
    Scoring scoring = new Scoring(predictions, design);
    List<Tally> tallies = scoring.tallies();
    List<ClassScores> perClass = scoring.perClass();
    double balancedAccuracy = Tally.balancedAccuracy(tallies);
    Permutation permutation = permutation(design, scoreUnderLabels, balancedAccuracy);

    return new Evaluation(
        balancedAccuracy,
        ClassScores.mean(perClass, ClassScores::aucRoc),
        1.0 / perClass.size(),
        raw.scores(hop),
        StrictMath.log(design.classes().size()),
        smoothed == null ? null : smoothed.scores(hop),
        unfamiliar(rows),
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
        rejected(holdout),
        losses,
        data.provenance(settings.target()),
        testData(holdout),
        data.measuring(),
        settings.learning(),
        settings.safeguards(),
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
    if (settings.safeguards().temper() && untempered > 0) {
      warnings.warn(
          "in "
              + untempered
              + " of "
              + Words.count(outcomes.size(), "fold")
              + ", nothing more can be held out, so their results are untempered");
    }
  }

  private @Nullable Permutation permutation(
      Design design, ToDoubleFunction<int[]> score, double observed) {
    if (how.permutations() == 0) {
      return null;
    }
    return Permutation.run(
        design, score, observed, how.permutations(), Integer.MAX_VALUE, settings.seed(), warnings);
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

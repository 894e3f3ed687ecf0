package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.affectstream.core.evaluation.Comparison;
import org.affectstream.core.evaluation.Comparison.ClassFigures;
import org.affectstream.core.evaluation.PairedDifference;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.model.RegressionScores;
import org.jspecify.annotations.Nullable;

/** A comparison as plain text. */
final class ComparisonText {
  private ComparisonText() {}

  static String of(Comparison comparison) {
    boolean ofClasses = comparison.chanceLogLoss() != null;
    Columns head =
        new Columns(2)
            .row("Study", EvaluationText.data(comparison.data()))
            .row("Held out", comparison.heldOut())
            .row("Chance", comparison.chance())
            .row("Order alone", comparison.controls().order());
    if (ofClasses) {
      head.row("A coin's log loss", comparison.chanceLogLoss());
    }
    List<String> parts = new ArrayList<>(List.of(head.toString(), ranking(comparison, ofClasses)));
    if (ofClasses) {
      parts.add(probabilities(comparison));
    }
    parts.addAll(comparison.controls().confounds());
    if (!comparison.skipped().isEmpty()) {
      Columns skipped = new Columns(3);
      comparison.skipped().forEach(of -> skipped.row(of.recipe(), of.classifier(), of.reason()));
      parts.add("Not scored:\n" + skipped);
    }
    parts.add(comparison.caution());
    return String.join("\n\n", parts);
  }

  private static String ranking(Comparison comparison, boolean ofClasses) {
    Columns table =
        new Columns(2)
            .row(
                "Recipe",
                "Classifier",
                ofClasses ? "Balanced accuracy" : "Correlation",
                "95 % interval",
                ofClasses ? "AUC" : "RMSE (the mean's)",
                "Less the best (95 % interval)",
                "Window (s)",
                "Windows");
    for (Comparison.Result of : comparison.results()) {
      RegressionScores numbers = of.numbers();
      table.row(
          of.recipe(),
          of.classifier(),
          numbers != null ? numbers.correlation() : figures(of).raw().balancedAccuracy(),
          EvaluationText.interval(of.interval()),
          numbers != null
              ? both(numbers.rmse(), numbers.chanceRmse())
              : Columns.cell(figures(of).auc()),
          of.equals(comparison.results().get(0)) ? "best" : text(of.difference()),
          String.valueOf(of.windowing().seconds()),
          of.windows());
    }
    return table.toString();
  }

  private static @Nullable String text(@Nullable PairedDifference difference) {
    return difference == null
        ? null
        : String.format(
            Locale.ROOT,
            "%+.3f (%+.3f to %+.3f)",
            difference.mean(),
            difference.low(),
            difference.high());
  }

  private static String probabilities(Comparison comparison) {
    Columns table =
        new Columns(2)
            .row(
                "Recipe", "Classifier", "Log loss", "Brier", "Calibration error", "Flips a minute");
    for (Comparison.Result of : comparison.results()) {
      ClassFigures figures = figures(of);
      table.row(
          of.recipe(),
          of.classifier(),
          rawAndSmoothed(figures, ProbabilityScores::logLoss),
          rawAndSmoothed(figures, ProbabilityScores::brier),
          rawAndSmoothed(figures, ProbabilityScores::calibrationError),
          rawAndSmoothed(
              figures, each -> Columns.cell(EvaluationText.flips(each.flipsPerMinute()))));
    }
    boolean smooths = figures(comparison.results().get(0)).smoothed() != null;
    return (smooths ? "Probabilities of each window, and (smoothed):\n" : "") + table;
  }

  private static String rawAndSmoothed(
      ClassFigures figures, Function<ProbabilityScores, Object> score) {
    ProbabilityScores smoothed = figures.smoothed();
    Object raw = score.apply(figures.raw());
    return smoothed == null ? Columns.cell(raw) : both(raw, score.apply(smoothed));
  }

  private static String both(Object first, Object second) {
    return Columns.cell(first) + " (" + Columns.cell(second) + ")";
  }

  private static ClassFigures figures(Comparison.Result result) {
    return Objects.requireNonNull(result.classes());
  }
}

package org.affectstream.ops.cli.learning;

import static org.affectstream.ops.cli.learning.Columns.cell;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.ClassLosses;
import org.affectstream.core.evaluation.ClassScores;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.Interval;
import org.affectstream.core.evaluation.Permutation;
import org.affectstream.core.evaluation.RegressionEvaluation;
import org.affectstream.core.evaluation.Rejection;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.model.TrainingData;
import org.jspecify.annotations.Nullable;

/** An evaluation as plain text. */
public final class EvaluationText {
  private static final int TUNED_SHOWN = 3;

  private EvaluationText() {}

  /** The data, the method, and the scores beside chance. */
  public static String brief(Assessment result) {
    Columns details =
        result instanceof Evaluation classes
            ? probabilities(classes)
            : RegressionText.scores((RegressionEvaluation) result);
    return String.join(
        "\n\n",
        Stream.concat(
                Stream.of(method(result), scores(result), details).map(Columns::toString),
                result.controls().confounds().stream())
            .toList());
  }

  /** With the tables of classes and participants. */
  public static String full(Assessment result) {
    return brief(result)
        + "\n\n"
        + (result instanceof Evaluation classes
            ? String.join("\n\n", perClass(classes), confusion(classes), perParticipant(classes))
            : RegressionText.perParticipant((RegressionEvaluation) result));
  }

  static String data(TrainingData data) {
    return data.study()
        + (data.simulated() ? " (simulated): " : ": ")
        + data.participants().size()
        + (data.participants().size() == 1 ? " participant, " : " participants, ")
        + data.trials()
        + " trials";
  }

  static String interval(Interval interval) {
    return cell(interval.low()) + " to " + cell(interval.high());
  }

  private static Columns method(Assessment result) {
    Columns lines =
        new Columns(2)
            .row("Study", data(result.data()) + ", " + result.data().windows() + " windows");
    TrainingData test = result.testData();
    if (test != null) {
      lines.row("Test study", data(test) + ", " + test.windows() + " windows");
    }
    lines.row(
        "Rejected", result.rejected().isEmpty() ? "no windows" : Rejection.text(result.rejected()));
    if (result instanceof Evaluation classes) {
      addClasses(lines, classes);
    } else {
      lines.row("Estimates", "the column " + result.data().target());
    }
    result.settings().stream()
        .filter(setting -> !setting.value().equals("none"))
        .forEach(setting -> lines.row(setting.name(), setting.value()));
    String averaging = "";
    if (result instanceof Evaluation classes) {
      classes.tuned().stream()
          .limit(TUNED_SHOWN)
          .forEach(
              tuned ->
                  lines.row(
                      "Chosen",
                      tuned.settings()
                          + " ("
                          + tuned.folds()
                          + " of "
                          + result.folds()
                          + " folds)"));
      averaging = classes.meanOverFolds() ? "means over " : "pooled predictions of ";
    }
    return lines.row(
        "Held out",
        result.heldOut() + (test != null ? "" : "; " + averaging + result.folds() + " folds"));
  }

  private static void addClasses(Columns lines, Evaluation result) {
    if (!result.rejected().isEmpty()) {
      lines.row(
          "By class",
          String.join(", ", result.rejectedByClass().stream().map(ClassLosses::text).toList()));
    }
    int filled = result.rejectedByClass().stream().mapToInt(ClassLosses::interpolated).sum();
    if (filled > 0) {
      lines.row("Interpolated", filled + " windows have a site filled in");
    }
    lines.row(
        "Classes",
        String.join(", ", result.classes()) + " (column " + result.data().target() + ")");
  }

  private static Columns scores(Assessment result) {
    Interval interval = result.interval();
    Columns lines =
        new Columns(3)
            .row(
                result instanceof Evaluation ? "Balanced accuracy" : "Correlation",
                result.score(),
                "chance "
                    + cell(result.chance())
                    + "; 95 % interval "
                    + interval(interval)
                    + ", over "
                    + interval.units()
                    + " "
                    + interval.over());
    if (result instanceof Evaluation classes) {
      lines.row("AUC", classes.auc(), "chance 0.500");
    }
    lines.row("Order alone", result.controls().order(), "by each trial's place, without the EEG");
    Double unfamiliar = result.unfamiliar();
    if (unfamiliar != null) {
      lines.row("Unfamiliar", unfamiliar, "of the windows would be turned away; all are scored");
    }
    Permutation permutation = result.permutation();
    if (permutation != null) {
      lines.row(
          "p",
          String.format(Locale.ROOT, "%.3g", permutation.p()),
          permutation.asGood()
              + " of "
              + permutation.permutations()
              + " shuffles of whole trials scored as well; their mean is "
              + cell(permutation.meanScore()));
    }
    return lines;
  }

  private static Columns probabilities(Evaluation result) {
    Columns table =
        new Columns(1)
            .row(
                "Probabilities",
                "Log loss",
                "Brier",
                "Calibration error",
                "Over 0.99",
                "Flips a minute",
                "Balanced accuracy");
    addRow(table, "Each window", result.raw());
    ProbabilityScores smoothed = result.smoothed();
    if (smoothed != null) {
      addRow(table, "Smoothed", smoothed);
    }
    return table.row("A coin", result.chanceLogLoss());
  }

  private static void addRow(Columns table, String name, ProbabilityScores of) {
    table.row(
        name,
        of.logLoss(),
        of.brier(),
        of.calibrationError(),
        of.nearCertain(),
        flips(of.flipsPerMinute()),
        of.balancedAccuracy());
  }

  static @Nullable String flips(@Nullable Double perMinute) {
    return perMinute == null ? null : String.format(Locale.ROOT, "%.1f", perMinute);
  }

  private static String perClass(Evaluation result) {
    Columns table =
        new Columns(1)
            .row(
                "Class",
                "Windows",
                "Sensitivity",
                "Specificity",
                "PPV",
                "NPV",
                "F1",
                "G-mean",
                "AUC-ROC",
                "AUC-PR");
    for (ClassScores of : result.perClass()) {
      table.row(
          of.label(),
          of.windows(),
          of.sensitivity(),
          of.specificity(),
          of.ppv(),
          of.npv(),
          of.f1(),
          of.gMean(),
          of.aucRoc(),
          of.aucPr());
    }
    return table.toString();
  }

  private static String confusion(Evaluation result) {
    Columns table =
        new Columns(1)
            .row(
                Stream.concat(Stream.of("True \\ predicted"), result.classes().stream()).toArray());
    for (int c = 0; c < result.classes().size(); c++) {
      table.row(
          Stream.concat(
                  Stream.of(result.classes().get(c)), Arrays.stream(result.confusion()[c]).boxed())
              .toArray());
    }
    return table.toString();
  }

  private static String perParticipant(Evaluation result) {
    Columns table =
        new Columns(1)
            .row("Participant", "Classes", "Trials", "Windows", "Balanced accuracy", "AUC");
    for (Evaluation.ParticipantScores of : result.perParticipant()) {
      table.row(
          of.participant(),
          of.classes(),
          of.trials(),
          of.windows(),
          of.balancedAccuracy(),
          of.auc());
    }
    return table.toString();
  }
}

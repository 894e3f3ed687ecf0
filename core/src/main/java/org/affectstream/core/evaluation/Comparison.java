package org.affectstream.core.evaluation;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.model.RegressionScores;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.signal.Windowing;
import org.affectstream.core.study.Study;
import org.jspecify.annotations.Nullable;

/**
 * Several methods on the same folds of one study.
 *
 * @param results the best first
 * @param skipped the methods that this study cannot serve
 * @param caution {@link #CAUTION}, so that it travels with the figures
 */
public record Comparison(
    TrainingData data,
    String cv,
    String heldOut,
    double chance,
    @Nullable Double chanceLogLoss,
    Controls controls,
    List<Result> results,
    List<Skipped> skipped,
    String caution) {
  private static final String RIDGE = "ridge";

  public static final String CAUTION =
      "The winner's score is optimistic, since it was picked on these very folds. Confirm it on"
          + " other data before you report it.";

  /**
   * One method's scores.
   *
   * @param classifier "own" for a recipe's own predictor
   * @param classes null for a number; its fields stand beside the others in JSON
   * @param numbers likewise, and null for classes
   * @param difference its score less the best method's; null with fewer than two people
   */
  public record Result(
      String recipe,
      String classifier,
      @JsonUnwrapped @Nullable ClassFigures classes,
      @JsonUnwrapped @Nullable RegressionScores numbers,
      Interval interval,
      Windowing windowing,
      int windows,
      int folds,
      @Nullable Double unfamiliar,
      @Nullable PairedDifference difference) {}

  /** The scores of a method that gives classes, as {@link Evaluation} names them. */
  public record ClassFigures(
      @JsonUnwrapped ProbabilityScores raw, double auc, @Nullable ProbabilityScores smoothed) {}

  /** A method that did not run, and why. */
  public record Skipped(String recipe, String classifier, String reason) {}

  /**
   * Neighbours in the list that measure alike share one reading of the study.
   *
   * @param methods at least one; all with the same target, participant, safeguards and seed
   * @throws InputException if none of them can run
   */
  public static Comparison of(
      Study study, List<TrainingSettings> methods, Split split, Feedback feedback) {
    TrainingSettings first = methods.get(0);
    Warnings warnings = new Warnings(feedback);
    Study used = Studies.toLearn(study, first, warnings);
    Design design = Targets.design(used, first.numeric());
    Folds.check(design, split, warnings);
    Survey survey = Survey.of(List.of(used), warnings);
    List<Assessment> evaluations = new ArrayList<>();
    List<Skipped> skipped = new ArrayList<>();
    MeasuredStudy data = null;
    for (TrainingSettings method : methods) {
      Warnings named = new Warnings(labelled(warnings, method));
      try {
        Measuring measuring = survey.measuring(method, named);
        if (data == null || !data.measuring().equals(measuring)) {
          data = null; // so that two studies' measurements are never in memory together
          data =
              StudyLoader.load(
                  used, design, measuring, first.safeguards().leadInSeconds(), warnings);
        }
        evaluations.add(
            new Evaluator(data, method, EvaluationSettings.of(split), named).crossValidate());
      } catch (InputException e) {
        skipped.add(
            new Skipped(
                method.recipe().name(), classifierOf(method), String.valueOf(e.getMessage())));
      }
    }
    warnings.flush();
    if (evaluations.isEmpty()) {
      throw new InputException(skipped.get(0).reason());
    }
    evaluations.sort(Comparator.comparingDouble(Assessment::score).reversed());
    Assessment best = evaluations.get(0);
    return new Comparison(
        best.data(),
        best.cv(),
        best.heldOut(),
        best.chance(),
        best instanceof Evaluation classes ? classes.chanceLogLoss() : null,
        best.controls(),
        evaluations.stream().map(each -> result(each, best)).toList(),
        skipped,
        CAUTION);
  }

  private static Result result(Assessment of, Assessment best) {
    return new Result(
        of.measuring().recipe().name(),
        of.learning().regresses() ? RIDGE : nameOf(of.learning().classifier()),
        of instanceof Evaluation classes
            ? new ClassFigures(classes.raw(), classes.auc(), classes.smoothed())
            : null,
        of instanceof RegressionEvaluation numbers ? numbers.raw() : null,
        of.interval(),
        of.measuring().windowing(),
        of.windows(),
        of.folds(),
        of.unfamiliar(),
        PairedDifference.of(of.scoresByPerson(), best.scoresByPerson()));
  }

  private static String classifierOf(TrainingSettings method) {
    return method.regresses() ? RIDGE : nameOf(method.classifierInUse());
  }

  private static String nameOf(@Nullable Named<Classifier> classifier) {
    return classifier == null ? "own" : classifier.name();
  }

  /** Progress that says which method is running. */
  private static Feedback labelled(Feedback feedback, TrainingSettings method) {
    String label = method.recipe().name() + " with " + classifierOf(method) + ": ";
    return new Feedback() {
      @Override
      public void warn(String message) {
        feedback.warn(message);
      }

      @Override
      public void progress(String task, long done, long total) {
        feedback.progress(label + task, done, total);
      }
    };
  }
}

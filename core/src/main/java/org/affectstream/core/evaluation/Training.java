package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelContent;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.model.TargetRange;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** Fits a model to a whole study, after scoring its method on held-out parts of it. */
public final class Training {
  /** Holding out each trial in turn would multiply the time of training by their number. */
  private static final int MOST_TRIALS_ONE_BY_ONE = 60;

  private static final int TRIAL_FOLDS = 10;

  /**
   * A model and the whole evaluation of which it keeps a summary.
   *
   * @param evaluation null when the study was too small to hold anything out
   */
  public record Result(Model model, @Nullable Assessment evaluation) {}

  private Training() {}

  public static Model train(Study study, TrainingSettings settings, Feedback feedback) {
    return run(study, settings, false, feedback).model();
  }

  /**
   * Holds out participants if the study allows it, and else trials.
   *
   * @param explain whether the evaluation is to have its {@link Explanation}, as for a report
   */
  public static Result run(
      Study study, TrainingSettings settings, boolean explain, Feedback feedback) {
    Warnings warnings = new Warnings(feedback);
    String name = settings.modelName();
    Learning learning = settings.learning();
    Study used = Studies.toLearn(study, settings, warnings);
    Design design = Targets.design(used, settings.numeric());
    Measuring measuring = Survey.of(List.of(used), warnings).measuring(settings, warnings);
    double leadIn = settings.safeguards().leadInSeconds();
    MeasuredStudy data = StudyLoader.load(used, design, measuring, leadIn, warnings);
    Split split = workableSplit(data, learning, settings.participant() != null, warnings);
    Assessment evaluation =
        split == null
            ? null
            : new Evaluator(data, settings, new EvaluationSettings(split, 0, explain), warnings)
                .crossValidate();
    Fitter fitter =
        new Fitter(data, learning, split == null ? CrossValidation.TRIAL : split.cv(), warnings);
    int[] rows = design.allRows();
    Tuning.Candidate chosen = fitter.choose(rows);
    Fitted fitted = fitter.fit(rows, chosen);
    Safeguards safeguards =
        new SafeguardFitter(fitter, settings.safeguards()).fit(rows, rows, chosen);
    if (settings.safeguards().temper() && safeguards.tempering() == null) {
      warnings.warn(
          "the model is untempered, since nothing can be held out; its results will be too sure");
    }
    TargetRange range = fitted.range();
    ModelContent content =
        new ModelContent(
            name,
            settings.participant(),
            range == null ? design.classes() : List.of(),
            range == null ? valences(design, settings, warnings) : valences(range, settings),
            data.provenance(settings.target()),
            evaluation == null ? null : evaluation.summary(),
            measuring,
            learning,
            fitted,
            safeguards);
    return new Result(Model.of(content), evaluation);
  }

  private static @Nullable Split workableSplit(
      MeasuredStudy data, Learning learning, boolean personal, Feedback feedback) {
    Design design = data.design();
    int fewestTrials =
        Design.grouped(design.allRows(), design.participantOf()).stream()
            .mapToInt(person -> Design.count(person, design.trialOf()))
            .min()
            .orElseThrow();
    Split byTrial =
        new Split(
            CrossValidation.TRIAL, fewestTrials > MOST_TRIALS_ONE_BY_ONE ? TRIAL_FOLDS : null);
    List<Split> splits =
        personal
            ? List.of(byTrial)
            : List.of(Split.BY_PARTICIPANT, byTrial, new Split(CrossValidation.POOLED, null));
    List<String> findings = new ArrayList<>();
    for (Split split : splits) {
      try {
        new CrossValidator(data, learning, split, learning.seed(), Feedback.NONE).folds();
        if (!findings.isEmpty()) {
          feedback.warn(
              findings.get(0)
                  + "; the scores are of held-out trials, and say nothing of new people");
        }
        return split;
      } catch (CannotHoldOut e) {
        findings.add(e.finding());
      }
    }
    feedback.warn(
        findings.get(findings.size() - 1)
            + "; nothing can be held out, so the model has no scores");
    return null;
  }

  /** Of the range's ends. A scale that goes beyond -1 to 1 is mapped onto that by its ends. */
  private static List<Double> valences(TargetRange range, TrainingSettings settings) {
    if (!isValence(settings) || range.least() == range.most()) {
      return List.of();
    }
    return range.least() >= -1 && range.most() <= 1
        ? List.of(range.least(), range.most())
        : List.of(-1.0, 1.0);
  }

  private static boolean isValence(TrainingSettings settings) {
    return (settings.target() + " " + settings.modelName())
        .toLowerCase(Locale.ROOT)
        .contains("valence");
  }

  /**
   * Each class's mean valence. Classes of some other column, such as arousal, cut across valence,
   * so they get one only if all their trials agree on it.
   */
  private static List<Double> valences(
      Design design, TrainingSettings settings, Feedback feedback) {
    String target = settings.target();
    List<Double> valences = new ArrayList<>();
    List<String> lacking = new ArrayList<>();
    for (String label : design.classes()) {
      DoubleSummaryStatistics given =
          design.rows().stream()
              .filter(row -> row.label().equals(label))
              .map(Trial::valence)
              .filter(Objects::nonNull)
              .mapToDouble(Double::doubleValue)
              .summaryStatistics();
      if (given.getCount() == 0) {
        lacking.add(label);
      } else if (given.getMin() == given.getMax()) {
        valences.add(given.getMin());
      } else if (target.equalsIgnoreCase(TrainingSettings.DEFAULT_TARGET)
          || target.equalsIgnoreCase("valence")
          || (settings.numeric() != null && isValence(settings))) {
        valences.add(given.getAverage());
      } else {
        return List.of();
      }
    }
    if (!lacking.isEmpty() && !valences.isEmpty()) {
      feedback.warn(
          "the model gives no valence, since no trial of " + Words.some(lacking) + " has one");
    }
    return lacking.isEmpty() ? valences : List.of();
  }
}

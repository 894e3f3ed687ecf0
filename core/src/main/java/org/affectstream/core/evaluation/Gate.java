package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a candidate may replace the active model. It must beat chance on held-out people
 * (held-out trials, for a personal model), and be at most two points worse than the active model on
 * the same folds.
 *
 * <p>An imported model cannot be refitted, so it is judged only on people whom it has not seen.
 *
 * <p>Folds and shuffles come from a fixed seed, so the same data gives the same verdict, and asking
 * again cannot pass by luck.
 */
public final class Gate {
  /** The p-value must be below this. */
  public static final double ALPHA = 0.01;

  /** How far, in balanced accuracy or correlation, the candidate may be below the active model. */
  public static final double MARGIN = 0.02;

  /** The fewest with which one lucky shuffle does not fail a good model: 2/201 is below 0.01. */
  static final int PERMUTATIONS = 200;

  private static final int FAILING_SHUFFLES = 2;

  /** Each fold is refitted for each shuffle, so larger studies hold out several units at once. */
  private static final int MOST_FOLDS = 12;

  private static final long SEED = 0;
  private static final double ROUNDING = 1e-9;

  private final Study study;
  private final Design design;
  private final Model candidate;
  private final Split split;
  private final Warnings warnings;
  private final MeasuredStudy data;
  private final List<String> objections = new ArrayList<>();

  private Gate(Study whole, Model candidate, Feedback feedback) {
    this.warnings = new Warnings(feedback);
    this.candidate = candidate;
    candidate.checkRunnable();
    Study own = Studies.of(whole, candidate.participant());
    this.study =
        Studies.toScore(
            candidate.imported() ? new Exposure(candidate, own).unseen(warnings) : own,
            candidate,
            warnings);
    this.design = Studies.designFor(study, candidate);
    boolean personal = candidate.participant() != null;
    int units = personal ? design.trialCount() : design.participants().size();
    this.split =
        new Split(
            personal ? CrossValidation.TRIAL : CrossValidation.PARTICIPANT,
            units > MOST_FOLDS ? MOST_FOLDS : null);
    this.data = measuredFor(candidate);
  }

  /**
   * @param study with the candidate's target as its labels
   * @param active null when there is none
   * @throws InputException if the candidate cannot be applied to the study at all
   */
  public static GateEvidence judge(
      Study study, Model candidate, @Nullable Model active, Feedback feedback) {
    return new Gate(study, candidate, feedback).judge(active);
  }

  /** The {@link GateEvidence#fingerprint} that judging would give, without fitting anything. */
  public static String fingerprint(Study study, Model candidate, Feedback feedback) {
    return new Gate(study, candidate, feedback).data.fingerprint();
  }

  private GateEvidence judge(@Nullable Model active) {
    if (candidate.simulated() != data.simulated()) {
      objections.add(
          candidate.simulated()
              ? "it was trained on simulated signal, and this data is real"
              : "this data is simulated, and says nothing of a model for real people");
    }
    GateEvidence.Scores scores = null;
    try {
      scores = score(new Contender(candidate, data, split, SEED, warnings), active);
    } catch (CannotHoldOut e) {
      objections.add(e.finding());
    }
    warnings.flush();
    return new GateEvidence(
        GateEvidence.VERSION,
        objections.isEmpty(),
        objections,
        candidate.id(),
        data.fingerprint(),
        data.simulated(),
        split.description(),
        design.participants().size(),
        design.trialCount(),
        scores);
  }

  /**
   * A candidate that has seen none of the data is scored as it is. Otherwise its method is refitted
   * in every fold, and for every shuffle: a mixture of the two would have no exact test.
   */
  private GateEvidence.Scores score(Contender contender, @Nullable Model active) {
    boolean refitted = contender.foldsToRefit() > 0;
    List<Prediction> own = contender.asItIs();
    ToDoubleFunction<int[]> scoreUnder =
        refitted
            ? contender.validator()::scoreWith
            : labels -> Prediction.score(own, design.withLabels(labels));
    double ownScore = scoreOf(own);
    double score = refitted ? contender.validator().score() : ownScore;
    double chance = design.isNumeric() ? 0 : 1.0 / Tally.classesIn(Tally.of(own, design));
    checkOwnWeights(ownScore, score);
    GateEvidence.Active rival = active == null ? null : compareWith(active, contender, score);
    Permutation permutation = test(scoreUnder, score, chance);
    return new GateEvidence.Scores(
        ifClasses(score),
        ifNumbers(score),
        chance,
        contender.foldCount(),
        refitted,
        ownScore,
        permutation,
        rival);
  }

  /** A refit vouches for the method only. Weights that came from other labels must earn it too. */
  private void checkOwnWeights(double ownScore, double refitScore) {
    if (!candidate.data().fingerprint().equals(data.fingerprint())
        && isWorse(ownScore, refitScore)) {
      objections.add(
          "its own weights score "
              + Words.score(ownScore)
              + " on this data, where its method scores "
              + Words.score(refitScore)
              + " held out: it was trained on other data or labels");
    }
  }

  private GateEvidence.@Nullable Active compareWith(
      Model active, Contender contender, double overall) {
    if (active.simulated() != candidate.simulated()) {
      if (candidate.simulated()) {
        objections.add("a model of simulated signal would replace one for real people");
      }
      return null;
    }
    if (active.regresses() != candidate.regresses()) {
      objections.add(
          "the active model cannot be scored beside it: one gives classes, and the other a number");
      return null;
    }
    try {
      active.checkRunnable();
      boolean measuresAlike = active.content().measuring().equals(data.measuring());
      Contender rival =
          new Contender(active, measuresAlike ? data : measuredFor(active), split, SEED, warnings);
      double rivalScore =
          active.imported() ? scoreWhereNewTo(active, rival) : scoreOf(rival.heldOut());
      double score = active.imported() ? scoreWhereNewTo(active, contender) : overall;
      if (isWorse(score, rivalScore)) {
        objections.add(
            "its "
                + Words.score(score)
                + " is more than "
                + MARGIN
                + " below the active model's "
                + Words.score(rivalScore));
      }
      return new GateEvidence.Active(
          active.id(), ifClasses(rivalScore), ifNumbers(rivalScore), rival.foldsToRefit());
    } catch (InputException e) {
      objections.add("the active model cannot be scored beside it: " + e.getMessage());
      return null;
    }
  }

  /** On the trials that an imported model has not seen. */
  private double scoreWhereNewTo(Model imported, Contender contender) {
    if (!imported.classes().equals(design.classes())) {
      throw new InputException("it was imported with other classes, " + imported.classes());
    }
    Set<Trial> unseen = Set.copyOf(new Exposure(imported, study).unseen(Feedback.NONE).trials());
    List<Prediction> kept =
        contender.heldOut().stream()
            .filter(each -> unseen.contains(design.rows().get(each.row())))
            .toList();
    if (Tally.classesIn(Tally.of(kept, design)) < 2) {
      throw new InputException(
          "it was imported, and the people new to it show fewer than two classes");
    }
    return scoreOf(kept);
  }

  /** The shuffles take nearly all the time, so they are not run for a candidate already refused. */
  private @Nullable Permutation test(
      ToDoubleFunction<int[]> scoreUnder, double score, double chance) {
    double smallestP = new Shuffler(design).smallestP();
    if (smallestP >= ALPHA) {
      objections.add(
          "there are too few trials: even a perfect score on these "
              + design.trialCount()
              + " has p = "
              + Words.score(smallestP)
              + ", and p must be below "
              + ALPHA);
    }
    if (score <= chance) {
      objections.add(
          "its " + Words.score(score) + " is no better than chance, " + Words.score(chance));
    }
    if (!objections.isEmpty()) {
      return null;
    }
    Permutation permutation =
        Permutation.run(design, scoreUnder, score, PERMUTATIONS, FAILING_SHUFFLES, SEED, warnings);
    if (permutation.p() >= ALPHA) {
      objections.add(
          "it does not clearly beat chance: "
              + permutation.asGood()
              + " of "
              + permutation.permutations()
              + " shuffles scored as well, and p must be below "
              + ALPHA);
    }
    return permutation;
  }

  private MeasuredStudy measuredFor(Model model) {
    return ModelScoring.measure(study, design, model, 0, warnings);
  }

  private double scoreOf(List<Prediction> predictions) {
    return Prediction.score(predictions, design);
  }

  private @Nullable Double ifClasses(double score) {
    return design.isNumeric() ? null : score;
  }

  private @Nullable Double ifNumbers(double score) {
    return design.isNumeric() ? score : null;
  }

  private static boolean isWorse(double score, double other) {
    return score < other - MARGIN - ROUNDING;
  }
}

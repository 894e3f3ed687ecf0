package org.affectstream.core.evaluation;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.recipe.Figure;
import org.jspecify.annotations.Nullable;

/**
 * How one method did on held-out data. Its JSON is what {@code evaluate --json} prints.
 *
 * @param balancedAccuracy the mean of the classes' sensitivities
 * @param auc the mean of the classes' AUC-ROC
 * @param chance one over the number of classes scored
 * @param raw of each window's own probabilities; its fields stand at the top of the JSON
 * @param chanceLogLoss that of giving every class the same probability
 * @param smoothed null without smoothing
 * @param unfamiliar the share of windows that the screen would turn away, which are scored all the
 *     same; null without screening
 * @param windows how many were scored
 * @param meanOverFolds true if the scores are means over folds; false if some fold lacks a class,
 *     so that they are of the pooled predictions
 * @param cv "participant", "trial", "pooled", or "test" for another study
 * @param heldOut the same in words, such as "each participant in turn"
 * @param crossPerson whether the people scored were absent from training
 * @param permutation null unless asked for
 * @param confusion windows, of shape [true class][predicted class], in the order of {@code classes}
 * @param perClass only the classes that were scored
 * @param rejected of the study and the test study together
 * @param rejectedByClass of the study that was scored
 * @param testData the study that was scored, when it is not {@code data}
 * @param tuned what the inner folds chose, the commonest first; empty without a search
 * @param warnings all that was assumed or left out
 * @param roc for each of {@code perClass}, of the pooled predictions: x is the false positive rate
 *     and y the sensitivity
 * @param reliability of the raw and the smoothed results: x is the label's probability, and y how
 *     often the label was right
 * @param explanation null unless asked for
 */
public record Evaluation(
    double balancedAccuracy,
    double auc,
    double chance,
    @JsonUnwrapped @JsonIgnoreProperties("balancedAccuracy") ProbabilityScores raw,
    double chanceLogLoss,
    @Nullable ProbabilityScores smoothed,
    @Nullable Double unfamiliar,
    Controls controls,
    int windows,
    int folds,
    boolean meanOverFolds,
    String cv,
    String heldOut,
    boolean crossPerson,
    Interval interval,
    @Nullable Permutation permutation,
    List<String> classes,
    int[][] confusion,
    List<ClassScores> perClass,
    List<ParticipantScores> perParticipant,
    List<Rejection> rejected,
    List<ClassLosses> rejectedByClass,
    TrainingData data,
    @Nullable TrainingData testData,
    Measuring measuring,
    Learning learning,
    SafeguardSettings safeguards,
    List<Tuned> tuned,
    List<String> warnings,
    @JsonIgnore List<HeldOutWindow> predictions,
    @JsonIgnore List<Figure.Curve> roc,
    @JsonIgnore List<Figure.Curve> reliability,
    @JsonIgnore @Nullable Explanation explanation)
    implements Assessment {

  /**
   * One person's held-out scores.
   *
   * @param classes how many classes they have; the balanced accuracy is over those
   * @param auc null when they have only one
   */
  public record ParticipantScores(
      String participant,
      int trials,
      int windows,
      int classes,
      double balancedAccuracy,
      @Nullable Double auc) {}

  /** Settings, as {@code name=value} words, and in how many folds the search chose them. */
  public record Tuned(String settings, int folds) {}

  @Override
  public double score() {
    return balancedAccuracy;
  }

  @Override
  public Map<String, Double> scoresByPerson() {
    Map<String, Double> scores = new LinkedHashMap<>();
    perParticipant.forEach(of -> scores.put(of.participant(), of.balancedAccuracy()));
    return scores;
  }

  @Override
  public HeldOutScores summary() {
    return new HeldOutScores(
        cv,
        balancedAccuracy,
        interval.low(),
        interval.high(),
        auc,
        chance,
        windows,
        folds,
        chanceLogLoss,
        raw,
        smoothed,
        unfamiliar,
        null);
  }
}

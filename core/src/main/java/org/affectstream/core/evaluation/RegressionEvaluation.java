package org.affectstream.core.evaluation;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.RegressionScores;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.recipe.Figure;
import org.jspecify.annotations.Nullable;

/**
 * How a method estimated a number on held-out data. Its JSON is what {@code evaluate --regress
 * --json} prints. Components that {@link Evaluation} has too mean the same.
 *
 * @param raw of each window's own estimate; its fields stand at the top of the JSON
 * @param meanOverPeople true if the scores are means of each person's own, and so say whether
 *     changes within a person are followed; false if they are of all windows together
 * @param pooled of all windows together
 * @param betweenPeople the correlation of the people's means; null with fewer than three different
 * @param trials x is each row's value, and y its mean estimate
 */
public record RegressionEvaluation(
    @JsonUnwrapped RegressionScores raw,
    boolean meanOverPeople,
    RegressionScores pooled,
    @Nullable Double betweenPeople,
    @Nullable RegressionScores smoothed,
    @Nullable Double unfamiliar,
    Controls controls,
    int windows,
    int folds,
    String cv,
    String heldOut,
    boolean crossPerson,
    Interval interval,
    @Nullable Permutation permutation,
    List<ParticipantScores> perParticipant,
    List<Rejection> rejected,
    TrainingData data,
    @Nullable TrainingData testData,
    Measuring measuring,
    Learning learning,
    SafeguardSettings safeguards,
    List<String> warnings,
    @JsonIgnore List<HeldOutWindow> predictions,
    @JsonIgnore Figure.Curve trials,
    @JsonIgnore @Nullable Explanation explanation)
    implements Assessment {

  /**
   * One person's held-out scores.
   *
   * @param correlation null unless they have three different values
   */
  public record ParticipantScores(
      String participant,
      int trials,
      int windows,
      @Nullable Double correlation,
      double rmse,
      double chanceRmse) {}

  @Override
  public double score() {
    return raw.correlation();
  }

  @Override
  public double chance() {
    return 0;
  }

  @Override
  public List<String> classes() {
    return List.of();
  }

  @Override
  public Map<String, Double> scoresByPerson() {
    Map<String, Double> scores = new LinkedHashMap<>();
    for (ParticipantScores of : perParticipant) {
      if (of.correlation() != null) {
        scores.put(of.participant(), of.correlation());
      }
    }
    return scores;
  }

  @Override
  public HeldOutScores summary() {
    return new HeldOutScores(
        cv,
        null,
        interval.low(),
        interval.high(),
        null,
        0,
        windows,
        folds,
        null,
        null,
        null,
        unfamiliar,
        raw);
  }
}

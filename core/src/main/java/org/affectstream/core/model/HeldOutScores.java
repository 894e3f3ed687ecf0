package org.affectstream.core.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a model's method did on data that it was not fitted to.
 *
 * @param cv what was held out: "participant", "trial", or "pooled" (trials of people who were also
 *     in training)
 * @param low the lower end of the {@link #score}'s 95 % confidence interval
 * @param high its upper end
 * @param chanceLogLoss a coin's; null in a model file of version 1, like those after it
 * @param smoothed also null for a model that does not smooth
 * @param unfamiliar the share of windows that the screen would turn away; null without one
 * @param regression for a model of a number, in place of the scores of classes
 */
public record HeldOutScores(
    String cv,
    @Nullable Double balancedAccuracy,
    double low,
    double high,
    @Nullable Double auc,
    double chance,
    int windows,
    int folds,
    @Nullable Double chanceLogLoss,
    @Nullable ProbabilityScores raw,
    @Nullable ProbabilityScores smoothed,
    @Nullable Double unfamiliar,
    @Nullable RegressionScores regression) {

  /** What the interval and {@code chance} are of. */
  public double score() {
    return regression != null ? regression.correlation() : Objects.requireNonNull(balancedAccuracy);
  }

  public String scoreName() {
    return regression != null ? "correlation" : "balanced accuracy";
  }
}

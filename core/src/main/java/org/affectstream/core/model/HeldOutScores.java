package org.affectstream.core.model;

import org.jspecify.annotations.Nullable;

/**
 * How a model's method did on data that it was not fitted to.
 *
 * @param cv what was held out: "participant", "trial", or "pooled" (trials of people who were also
 *     in training)
 * @param low the lower end of the balanced accuracy's 95 % confidence interval
 * @param high its upper end
 * @param chanceLogLoss a coin's; null in a model file of version 1, like those after it
 * @param smoothed also null for a model that does not smooth
 * @param unfamiliar the share of windows that the screen would turn away; null without one
 */
public record HeldOutScores(
    String cv,
    double balancedAccuracy,
    double low,
    double high,
    double auc,
    double chance,
    int windows,
    int folds,
    @Nullable Double chanceLogLoss,
    @Nullable ProbabilityScores raw,
    @Nullable ProbabilityScores smoothed,
    @Nullable Double unfamiliar) {}

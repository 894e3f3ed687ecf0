package org.affectstream.core.model;

/**
 * How a model's method did on data that it was not fitted to.
 *
 * @param cv what was held out: "participant", "trial", or "pooled" (trials of people who were also
 *     in training)
 * @param low the lower end of the balanced accuracy's 95 % confidence interval
 * @param high its upper end
 */
public record HeldOutScores(
    String cv,
    double balancedAccuracy,
    double low,
    double high,
    double auc,
    double chance,
    int windows,
    int folds) {}

package org.affectstream.core.model;

/**
 * How near a number's held-out estimates were. Errors are in the target's unit.
 *
 * @param correlation Pearson's; 0 if the estimates or the truth do not vary
 * @param rmse the root of the mean squared error
 * @param chanceRmse that of always answering with the training data's mean
 * @param concordance Lin's, which unlike the correlation also falls with a wrong offset or scale
 */
public record RegressionScores(
    double correlation, double rmse, double chanceRmse, double concordance) {}

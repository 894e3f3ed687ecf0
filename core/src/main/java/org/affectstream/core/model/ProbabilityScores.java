package org.affectstream.core.model;

import org.jspecify.annotations.Nullable;

/**
 * How honest and how steady held-out probabilities were. Classes count equally, and so do folds if
 * each holds every class.
 *
 * @param logLoss in nats; a coin's is the logarithm of the number of classes
 * @param brier the squared error, summed over the classes, and halved if there are two
 * @param calibrationError how far the label's probability was from its share of hits, in ten bins
 * @param nearCertain the share of windows whose label had a probability over 0.99
 * @param flipsPerMinute changes of label within trials; null if no trial has two windows
 */
public record ProbabilityScores(
    double balancedAccuracy,
    double logLoss,
    double brier,
    double calibrationError,
    double nearCertain,
    @Nullable Double flipsPerMinute) {}

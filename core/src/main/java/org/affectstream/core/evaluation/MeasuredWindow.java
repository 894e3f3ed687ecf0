package org.affectstream.core.evaluation;

/**
 * One usable window of a study.
 *
 * @param seconds where it starts in its recording
 * @param oddities shape [oddities], for the screen
 * @param measurement the recipe's
 */
record MeasuredWindow(double seconds, double[] oddities, double[] measurement) {}

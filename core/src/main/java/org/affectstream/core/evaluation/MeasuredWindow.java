package org.affectstream.core.evaluation;

/**
 * One usable window of a study.
 *
 * @param seconds where it starts in its recording
 * @param oddities shape [oddities], for the screen
 * @param measurement the recipe's
 * @param filled whether a site was filled in
 */
record MeasuredWindow(double seconds, double[] oddities, double[] measurement, boolean filled) {}

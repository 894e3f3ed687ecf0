package org.affectstream.core.recipe.fghanet;

/**
 * What the trained network does with its training windows, kept for the figures.
 *
 * @param parameters how many weights it learned, its dense layer included
 * @param shares shape [F2][F1]: each feature's part in the variance of the class scores; sum 1
 * @param decibels shape [classes][F2][sites]: power in the windows that the network gives to a
 *     class, over that in the others; in the bands as the filters started
 * @param leftDispersity shape [classes]; 0 for a class without windows
 * @param rightDispersity likewise
 */
record Findings(
    int parameters,
    double[][] shares,
    double[][][] decibels,
    double[] leftDispersity,
    double[] rightDispersity) {}

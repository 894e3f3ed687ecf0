package org.affectstream.core.recipe.fghanet;

/**
 * The first two moments over time of the filtered signal, or a loss's gradient with respect to
 * them. They are all that the layers after the filters need. Feature {@code k * F1 + f} belongs to
 * temporal filter k and spatial filter f.
 *
 * @param mean shape [windows][features]
 * @param meanSquare likewise
 */
record Moments(double[][] mean, double[][] meanSquare) {
  static Moments zeros(int windows, int features) {
    return new Moments(new double[windows][features], new double[windows][features]);
  }
}

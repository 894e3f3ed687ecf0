package org.affectstream.core.recipe.fghanet;

/**
 * A branch's two linear layers, or a loss's gradient with respect to them.
 *
 * @param spatial shape [F1][sites]
 * @param temporal shape [F2][taps]; applied as a correlation, without padding
 */
record Filters(double[][] spatial, double[][] temporal) {
  int features() {
    return spatial.length * temporal.length;
  }

  Filters copy() {
    return new Filters(Rows.copy(spatial), Rows.copy(temporal));
  }

  Filters zeros() {
    return new Filters(Rows.zerosLike(spatial), Rows.zerosLike(temporal));
  }
}

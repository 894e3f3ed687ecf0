package org.affectstream.core.recipe.fghanet;

import org.affectstream.core.base.InputException;

/**
 * Adam's step sizes in stages 1 and 2. Stage 3 takes half of each, as in the paper.
 *
 * @param spatial for the spatial filters and w
 * @param temporal for the temporal filters
 * @param dense for the dense layer and the normalisation's gain and shift
 */
public record LearningRates(double spatial, double temporal, double dense) {
  public static final LearningRates PAPER = all(1e-4);

  /**
   * For hundreds of steps in place of the paper's 60,000. The temporal filters, whose taps are near
   * 0.02, move slowly so that each stays in the band that it is named for.
   */
  public static final LearningRates QUICK = new LearningRates(4e-2, 2e-5, 4e-3);

  public LearningRates {
    for (double rate : new double[] {spatial, temporal, dense}) {
      if (!(rate >= 0 && Double.isFinite(rate))) {
        throw new InputException("--learning-rate must be a positive number, got " + rate);
      }
    }
  }

  public static LearningRates all(double rate) {
    if (rate == 0) {
      throw new InputException("--learning-rate must be a positive number, got 0");
    }
    return new LearningRates(rate, rate, rate);
  }

  /**
   * For that many times the features. Adam moves all dense weights by one rate, so a step moves the
   * scores in proportion to their number.
   */
  public LearningRates forWiderLayer(double times) {
    return new LearningRates(spatial, temporal, dense / Math.max(1, times));
  }

  /** Halved, with the temporal filters frozen. */
  LearningRates inLastStage() {
    return new LearningRates(spatial / 2, 0, dense / 2);
  }
}

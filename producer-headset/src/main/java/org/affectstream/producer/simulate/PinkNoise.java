package org.affectstream.producer.simulate;

import java.util.SplittableRandom;

/**
 * Noise whose power falls as 1/f from about 0.5 to 100 Hz: the sum of first-order low-passes of one
 * white noise, with corners two octaves apart and gains that halve from each to the next.
 */
final class PinkNoise {
  private static final double[] CORNERS_HZ = {0.5, 2, 8, 32, 128};
  private static final double[] MEMORY = new double[CORNERS_HZ.length];
  private static final double[] INPUT = new double[CORNERS_HZ.length];

  static {
    for (int k = 0; k < CORNERS_HZ.length; k++) {
      MEMORY[k] = StrictMath.exp(-2 * Math.PI * CORNERS_HZ[k] / Brain.RATE);
      INPUT[k] = 3 * (1 - MEMORY[k]) / Math.sqrt(CORNERS_HZ[k]);
    }
  }

  private final double[] state = new double[CORNERS_HZ.length];
  private final SplittableRandom random;

  PinkNoise(SplittableRandom random) {
    this.random = random;
  }

  /** The next sample; its standard deviation is about 1. */
  double next() {
    double white = Rhythm.noise(random);
    double sum = 0;
    for (int k = 0; k < state.length; k++) {
      state[k] = state[k] * MEMORY[k] + white * INPUT[k];
      sum += state[k];
    }
    return sum;
  }
}

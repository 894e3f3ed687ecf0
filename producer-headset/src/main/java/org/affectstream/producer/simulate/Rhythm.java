package org.affectstream.producer.simulate;

import java.util.Arrays;
import java.util.SplittableRandom;

/** An oscillation whose phase and strength wander, as a brain rhythm's do. */
final class Rhythm {
  private static final int TABLE_BITS = 12;
  private static final double[] SINE = new double[1 << TABLE_BITS];

  /** A whole turn, as the phase is an int that wraps. */
  private static final double TURN = 0x1p32;

  /** Of a turn each sample: it widens the line to about 1 Hz. */
  private static final double PHASE_WANDER = 0.015;

  /** The strength forgets itself in about a second, and varies by a fifth. */
  private static final double STRENGTH_MEMORY = 1 - 1.0 / Brain.RATE;

  private static final double STRENGTH_WANDER = 0.2 * Math.sqrt(2.0 / Brain.RATE);

  static {
    Arrays.setAll(SINE, i -> StrictMath.sin(2 * Math.PI * i / SINE.length));
  }

  private final int step;
  private final SplittableRandom random;
  private int phase;
  private double swell;

  Rhythm(double hertz, SplittableRandom random) {
    this.step = (int) (hertz / Brain.RATE * TURN);
    this.random = random;
    this.phase = random.nextInt();
  }

  /** The next sample; its amplitude is about 1. */
  double next() {
    phase += (int) (noise(random) * PHASE_WANDER * TURN);
    swell = swell * STRENGTH_MEMORY + noise(random) * STRENGTH_WANDER;
    return (1 + swell) * nextSteady();
  }

  /** The next sample of a pure sine. */
  double nextSteady() {
    phase += step;
    return SINE[phase >>> (Integer.SIZE - TABLE_BITS)];
  }

  /** Uniform, with variance 1. The filters that it feeds make it Gaussian. */
  static double noise(SplittableRandom random) {
    return random.nextInt() * (Math.sqrt(12) / TURN);
  }
}

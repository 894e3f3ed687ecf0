package org.affectstream.core.evaluation;

import java.util.Random;
import java.util.SplittableRandom;

/** Independent random streams from one seed. */
final class Seeds {
  private Seeds() {}

  /** {@link Random} alone would start neighbouring seeds with nearly the same numbers. */
  static Random random(long seed, int stream) {
    return new Random(
        new SplittableRandom(new SplittableRandom(seed).nextLong() + stream).nextLong());
  }
}

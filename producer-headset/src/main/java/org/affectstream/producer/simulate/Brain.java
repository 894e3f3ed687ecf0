package org.affectstream.producer.simulate;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;

/**
 * One made-up person's scalp potentials at {@link Site#HEADSET}.
 *
 * <p>The planted effect is frontal alpha asymmetry, far stronger than in life: a happy person has
 * less alpha on the left and more on the right, a sad one the reverse. The background of each side
 * goes with its alpha, so that a few minutes of signal are enough to learn from. People differ in
 * alpha frequency, in strength, in their own resting asymmetry and in how much they respond.
 */
final class Brain {
  static final int RATE = 512;

  // Microvolts that each source gives at  Fp1  Fp2  Fz  Cz  C3  C4  O1  O2.
  private static final double[] LEFT_FRONT = {8, 1, 3, 2, 6, 0.5, 0.5, 0};
  private static final double[] RIGHT_FRONT = {1, 8, 3, 2, 0.5, 6, 0, 0.5};
  private static final double[] REAR_ALPHA = {1, 1, 2, 4, 3, 3, 15, 15};
  private static final double[] BETA = {1.5, 1.5, 2, 3, 3, 3, 1, 1};
  private static final double[] BLINK = {150, 150, 45, 15, 10, 10, 2, 2};
  private static final double OWN_BACKGROUND = 4;
  private static final double SHARED_BACKGROUND = 4;

  /** Of the frontal sources, beside their alpha. */
  private static final double SIDE_BACKGROUND = 0.8;

  private static final int BLINK_SAMPLES = RATE * 3 / 10;

  /** A mood takes hold in about a tenth of a second. */
  private static final double MOOD_EASING = 10.0 / RATE;

  private final SplittableRandom random;
  private final Rhythm leftAlpha;
  private final Rhythm rightAlpha;
  private final Rhythm rearAlpha;
  private final Rhythm beta;
  private final Rhythm mains;
  private final PinkNoise leftBackground;
  private final PinkNoise rightBackground;
  private final PinkNoise shared;
  private final PinkNoise[] own = new PinkNoise[Site.HEADSET.size()];
  private final double[] offsets = new double[own.length];
  private final double[] hum = new double[own.length];
  private final double strength;
  private final double restingAsymmetry;
  private final double response;
  private double valence;
  private int untilBlinkEnds;

  Brain(long seed, Staging staging) {
    random = new SplittableRandom(seed);
    double alphaHertz = between(9.3, 11.2);
    leftAlpha = new Rhythm(alphaHertz, random);
    rightAlpha = new Rhythm(alphaHertz, random);
    rearAlpha = new Rhythm(alphaHertz, random);
    beta = new Rhythm(between(17, 23), random);
    mains = new Rhythm(Layout.DEFAULT_MAINS_HZ, random);
    leftBackground = new PinkNoise(random);
    rightBackground = new PinkNoise(random);
    shared = new PinkNoise(random);
    Arrays.setAll(own, c -> new PinkNoise(random));
    Arrays.setAll(offsets, c -> between(-20_000, 20_000));
    Arrays.setAll(hum, c -> between(2, 10));
    strength = between(0.75, 1.3);
    restingAsymmetry = between(-0.1, 0.1);
    response = staging.strength() * between(0.4, 0.55);
    untilBlinkEnds = nextBlink();
  }

  /** Writes the next sample, in microvolts, into an array of shape [sites]. */
  void next(Mood mood, double[] microvolts) {
    valence += (mood.valence() - valence) * MOOD_EASING;
    double tilt = restingAsymmetry + response * valence;
    double left = (leftAlpha.next() + leftBackground.next() * SIDE_BACKGROUND) * (1 - tilt);
    double right = (rightAlpha.next() + rightBackground.next() * SIDE_BACKGROUND) * (1 + tilt);
    double rear = rearAlpha.next();
    double fast = beta.next();
    double background = shared.next() * SHARED_BACKGROUND;
    double line = mains.nextSteady();
    double lid = blink();
    for (int c = 0; c < microvolts.length; c++) {
      double rhythms =
          left * LEFT_FRONT[c] + right * RIGHT_FRONT[c] + rear * REAR_ALPHA[c] + fast * BETA[c];
      double cortex = rhythms + background + own[c].next() * OWN_BACKGROUND;
      microvolts[c] = offsets[c] + strength * cortex + lid * BLINK[c] + line * hum[c];
    }
  }

  /** From 0 to 1 and back, once every 5 to 14 s. */
  private double blink() {
    if (--untilBlinkEnds == 0) {
      untilBlinkEnds = nextBlink();
    }
    return untilBlinkEnds > BLINK_SAMPLES
        ? 0
        : (1 - StrictMath.cos(2 * Math.PI * untilBlinkEnds / BLINK_SAMPLES)) / 2;
  }

  private int nextBlink() {
    return (int) (between(5, 14) * RATE);
  }

  private double between(double low, double high) {
    return low + (high - low) * random.nextDouble();
  }
}

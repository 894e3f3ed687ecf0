package org.affectstream.core.signal;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds what spoils a channel without making it unusable. Thresholds are powers in µV². */
final class Artifacts {
  /** A blink of 100 µV within a 2 s window; resting delta is a tenth of that. */
  private static final double BLINK_POWER = 500;

  private static final double MUSCLE_POWER = 50;

  /** An amplitude of 50 µV. It is removed from the spectrum, so only this much is worth a word. */
  private static final double HUM_POWER = 1250;

  /** An amplitude of 10 µV. */
  private static final double WRONG_MAINS_POWER = 50;

  private Artifacts() {}

  static Set<Quality> of(Spectrum spectrum, @Nullable Site site, double mains) {
    Set<Quality> found = EnumSet.noneOf(Quality.class);
    if (spectrum.humPower() > HUM_POWER) {
      found.add(Quality.HUM);
    }
    double other = mains == 50 ? 60 : 50;
    double atOther = spectrum.power(other - 1, other + 1.01);
    double beside = spectrum.power(other - 5, other - 3);
    if (atOther > WRONG_MAINS_POWER && atOther > 10 * beside) {
      found.add(Quality.WRONG_MAINS);
    }
    if (site != null && nearEyes(site) && spectrum.power(0.5, 5) > BLINK_POWER) {
      found.add(Quality.BLINK);
    }
    if (spectrum.power(30, 45) > MUSCLE_POWER) {
      found.add(Quality.MUSCLE);
    }
    return found;
  }

  private static boolean nearEyes(Site site) {
    return site.name().startsWith("Fp") || site.name().startsWith("AF");
  }
}

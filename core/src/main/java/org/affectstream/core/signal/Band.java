package org.affectstream.core.signal;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.InputException;

/** A range of frequencies, from {@code lowHz} up to, but without, {@code highHz}. */
public record Band(String name, double lowHz, double highHz) {
  public static final Band DELTA = new Band("delta", 0.5, 4);
  public static final Band THETA = new Band("theta", 4, 8);
  public static final Band ALPHA = new Band("alpha", 8, 13);
  public static final Band BETA = new Band("beta", 13, 30);
  public static final Band GAMMA = new Band("gamma", 30, 48.5);
  public static final List<Band> CLASSIC = List.of(DELTA, THETA, ALPHA, BETA, GAMMA);

  public Band {
    if (!(lowHz >= 0 && highHz > lowHz && Double.isFinite(highHz))) {
      throw new InputException(
          "band '" + name + "': " + lowHz + " to " + highHz + " Hz is not a range");
    }
  }

  /** A band named for its edges, such as "8.5-12.5 Hz". */
  public static Band of(double lowHz, double highHz) {
    return new Band(shortest(lowHz) + "-" + shortest(highHz) + " Hz", lowHz, highHz);
  }

  private static String shortest(double hz) {
    return String.format(Locale.ROOT, "%.2f", hz).replaceFirst("\\.?0+$", "");
  }
}

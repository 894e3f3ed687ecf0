package org.affectstream.core.recipe;

import java.math.BigDecimal;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/** Checks that the recipes share. Their messages use the names that users type. */
final class Settings {
  private Settings() {}

  static void checkRange(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new InputException(
          name + " must be from " + plain(least) + " to " + plain(most) + ", got " + plain(value));
    }
  }

  static void checkGiven(String name, @Nullable Object value) {
    if (value == null) {
      throw new InputException(name + " must be given");
    }
  }

  /** Warns that the rate cannot hold a band, or refuses if it leaves no band at all. */
  static void reportLost(
      Band band, double needed, double rate, boolean othersLeft, Feedback feedback) {
    String cause =
        "the "
            + band.name()
            + " band needs a rate of at least "
            + plain(needed)
            + " Hz, and the signal has "
            + plain(rate)
            + " Hz";
    if (!othersLeft) {
      throw new InputException(cause);
    }
    feedback.warn(cause + "; that band and any above it are left out");
  }

  static void checkBands(Bank bank, double topHz) {
    checkGiven("bank", bank);
    checkRange("top-hz", topHz, bank.upTo(Bank.TOP_HZ).bands().get(0).highHz(), Bank.TOP_HZ);
  }

  /** All the sites, if there is one. */
  static List<Site> anySites(List<Site> available, String recipe) {
    if (available.isEmpty()) {
      throw lacking(recipe, "a site", available);
    }
    return List.copyOf(available);
  }

  static InputException lacking(String recipe, String needs, List<Site> available) {
    return new InputException(
        recipe
            + " needs "
            + needs
            + (available.isEmpty()
                ? ", and there are no sites"
                : "; the sites are " + Site.join(available)));
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }
}

package org.affectstream.core.recipe.fghanet;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Band;

/**
 * The frequencies that the temporal filters start on, one filter for every 2 Hz.
 *
 * @param shrinkToRate whether the bands that a recording's rate cannot hold are left out with a
 *     warning; otherwise such a recording is refused
 */
public record BandRange(double lowHz, double highHz, boolean shrinkToRate) {
  /** The paper's 38 bands, or as many of them as the rate holds. */
  public static final BandRange WIDEST_HELD = new BandRange(BandPasses.LOWEST_HZ, 76, true);

  public static final BandRange PAPER = new BandRange(BandPasses.LOWEST_HZ, 76, false);

  private static final Pattern RANGE =
      Pattern.compile("(?i)\\s*(\\d+(?:\\.\\d+)?)\\s*[-,:]\\s*(\\d+(?:\\.\\d+)?)\\s*(?:hz)?\\s*");

  public BandRange {
    if (!(lowHz >= 0 && lowHz < highHz && highHz <= BandPasses.RATE_HZ / 2)
        || BandPasses.within(lowHz, highHz).isEmpty()) {
      throw new InputException(
          "--bands must lie within 0-100 Hz and be at least 2 Hz wide, got "
              + plain(lowHz)
              + "-"
              + plain(highHz));
    }
  }

  /** From text such as "40-76". Bands that are asked for are never left out. */
  public static BandRange parse(String text) {
    Matcher range = RANGE.matcher(text);
    if (!range.matches()) {
      throw new InputException("--bands must be a range in Hz, such as 40-76, got '" + text + "'");
    }
    return new BandRange(
        Double.parseDouble(range.group(1)), Double.parseDouble(range.group(2)), false);
  }

  List<Band> bands() {
    return BandPasses.within(lowHz, highHz);
  }

  double lowestRate() {
    List<Band> bands = bands();
    return 2 * bands.get(bands.size() - 1).highHz();
  }

  BandRange forRate(double rate, Feedback feedback) {
    if (rate >= lowestRate()) {
      return this;
    }
    String cause =
        "fghanet's bands up to %s Hz need a rate of at least %s Hz, and the signal has %s Hz"
            .formatted(plain(lowestRate() / 2), plain(lowestRate()), plain(rate));
    List<Band> held = BandPasses.within(lowHz, rate / 2);
    if (held.isEmpty()) {
      throw new InputException(cause + "; give --bands that end at or below " + plain(rate / 2));
    }
    double top = held.get(held.size() - 1).highHz();
    if (!shrinkToRate) {
      throw new InputException(
          cause + "; --bands " + plain(lowHz) + "-" + plain(top) + " would work");
    }
    feedback.warn(cause + "; the bands above " + plain(top) + " Hz are left out");
    return new BandRange(lowHz, top, true);
  }

  private static String plain(double hz) {
    return String.format(Locale.ROOT, "%.2f", hz).replaceFirst("\\.?0+$", "");
  }
}

package org.affectstream.core.recipe;

import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Choice;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.FilterBank;

/** The sets of bands that a recipe can work in. */
public enum Bank implements Choice {
  /** Twelve bands 4 Hz wide, from 0.5 to 48.5 Hz (Apicella et al. 2021). */
  NARROW(0.5, 4.5, 8.5, 12.5, 16.5, 20.5, 24.5, 28.5, 32.5, 36.5, 40.5, 44.5, 48.5),
  /** Eight bands from 0.5 to 50 Hz, wider towards the top (Huang et al. 2012). */
  WIDE(0.5, 4, 8, 12, 16, 24, 32, 40, 50),
  /** Delta, theta, alpha, beta and gamma. */
  CLASSIC(Band.CLASSIC),
  /** 8 to 13 Hz. */
  ALPHA(List.of(Band.ALPHA)),
  /** No bank: one band from 0.5 to 48.5 Hz. */
  BROADBAND(0.5, 48.5);

  /** No bank reaches higher. */
  static final double TOP_HZ = 50;

  /** Element i has the lowest i + 1 bands. */
  @SuppressWarnings("ImmutableEnumChecker") // unmodifiable, and a bank changes only its cache
  private final List<FilterBank> lowest;

  Bank(double... edgesHz) {
    this(
        IntStream.range(1, edgesHz.length)
            .mapToObj(i -> Band.of(edgesHz[i - 1], edgesHz[i]))
            .toList());
  }

  Bank(List<Band> bands) {
    lowest =
        IntStream.rangeClosed(1, bands.size())
            .mapToObj(count -> new FilterBank(bands.subList(0, count)))
            .toList();
  }

  /** The bands that end at or below the frequency. */
  FilterBank upTo(double topHz) {
    for (int last = lowest.size() - 1; last >= 0; last--) {
      if (lowest.get(last).bands().get(last).highHz() <= topHz) {
        return lowest.get(last);
      }
    }
    throw new IllegalArgumentException(this + ": no band ends at or below " + topHz + " Hz");
  }

  /** {@code topHz}, or less if the rate cannot hold the bands up to it, with a warning. */
  double topAt(double rate, double topHz, Feedback feedback) {
    List<Band> wanted = upTo(topHz).bands();
    List<Band> held = wanted.stream().filter(band -> FilterBank.lowestRate(band) <= rate).toList();
    if (held.size() == wanted.size()) {
      return topHz;
    }
    Band firstLost = wanted.get(held.size());
    Settings.reportLost(
        firstLost, FilterBank.lowestRate(firstLost), rate, !held.isEmpty(), feedback);
    return held.get(held.size() - 1).highHz();
  }
}

package org.affectstream.core.recipe;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.FilterBank;
import org.jspecify.annotations.Nullable;

/**
 * The bands that a recipe works in: a named set, or the user's own. Equal words are equal banks.
 */
public final class Bank {
  /** Twelve bands 4 Hz wide, from 0.5 to 48.5 Hz (Apicella et al. 2021). */
  public static final Bank NARROW =
      between("narrow", 0.5, 4.5, 8.5, 12.5, 16.5, 20.5, 24.5, 28.5, 32.5, 36.5, 40.5, 44.5, 48.5);

  /** Eight bands from 0.5 to 50 Hz, wider towards the top (Huang et al. 2012). */
  public static final Bank WIDE = between("wide", 0.5, 4, 8, 12, 16, 24, 32, 40, 50);

  /** Delta, theta, alpha, beta and gamma. */
  public static final Bank CLASSIC = new Bank("classic", Band.CLASSIC);

  /** 8 to 13 Hz. */
  public static final Bank ALPHA = new Bank("alpha", List.of(Band.ALPHA));

  /** No bank: one band from 0.5 to 48.5 Hz. */
  public static final Bank BROADBAND = between("broadband", 0.5, 48.5);

  /** No bank reaches higher. */
  static final double TOP_HZ = 50;

  private static final double BOTTOM_HZ = 0.5;
  private static final int MOST_BANDS = 50;
  private static final List<Bank> NAMED = List.of(NARROW, WIDE, CLASSIC, ALPHA, BROADBAND);
  private static final Pattern RANGE =
      Pattern.compile("(\\d{1,3}(?:\\.\\d{1,2})?) *[-–] *(\\d{1,3}(?:\\.\\d{1,2})?)(?: *hz)?");

  private final String word;

  /** Element i has the lowest i + 1 bands. */
  private final List<FilterBank> lowest;

  private Bank(String word, List<Band> bands) {
    this.word = word;
    lowest =
        IntStream.rangeClosed(1, bands.size())
            .mapToObj(count -> new FilterBank(bands.subList(0, count)))
            .toList();
  }

  private static Bank between(String word, double... edgesHz) {
    return new Bank(
        word,
        IntStream.range(1, edgesHz.length)
            .mapToObj(i -> Band.of(edgesHz[i - 1], edgesHz[i]))
            .toList());
  }

  /** From a name, or from bands in Hz such as "4-8,8-13". They may overlap, in any order. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Bank of(String text) {
    String typed = text.strip().toLowerCase(Locale.ROOT);
    return NAMED.stream()
        .filter(bank -> bank.word.equals(typed))
        .findFirst()
        .orElseGet(() -> own(typed));
  }

  private static Bank own(String typed) {
    List<Band> bands =
        Stream.of(typed.split(",", -1))
            .map(range -> band(range.strip()))
            .sorted(Comparator.comparingDouble(Band::highHz).thenComparingDouble(Band::lowHz))
            .toList();
    if (bands.size() > MOST_BANDS || Set.copyOf(bands).size() < bands.size()) {
      throw new InputException("give at most " + MOST_BANDS + " bands, and none twice");
    }
    return new Bank(
        String.join(",", bands.stream().map(band -> band.name().replace(" Hz", "")).toList()),
        bands);
  }

  private static Band band(String text) {
    Matcher range = RANGE.matcher(text);
    if (!range.matches()) {
      throw new InputException(
          "'"
              + text
              + "' is not one of "
              + String.join(", ", NAMED.stream().map(Bank::toString).toList())
              + ", nor bands in Hz such as 4-8,8-13");
    }
    double low = Double.parseDouble(range.group(1));
    double high = Double.parseDouble(range.group(2));
    if (!(low < high)) {
      throw new InputException("the band " + text + " must start below its end");
    }
    if (low < BOTTOM_HZ || high > TOP_HZ) {
      throw new InputException("the band " + text + " must lie within 0.5 to 50 Hz");
    }
    return Band.of(low, high);
  }

  @JsonValue
  @Override
  public String toString() {
    return word;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bank bank && word.equals(bank.word);
  }

  @Override
  public int hashCode() {
    return word.hashCode();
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

package org.affectstream.producer.clock;

import java.util.Locale;
import java.util.OptionalDouble;

/** Measures the rate at which a source steadily sends, to compare it with the stated one. */
public final class RateCheck {
  /** A rate further than this share from the stated one makes the frequencies wrong. */
  public static final double TOLERANCE = 0.02;

  private static final long SPAN_MICROS = 4_000_000;

  private long spanStart;
  private long samples;
  private double previous;

  /** Gives the rate at the end of a span. A stall spoils one span, so two in a row must agree. */
  public OptionalDouble observe(long newSamples, long arrival) {
    samples += newSamples;
    if (Math.abs(arrival - spanStart) < SPAN_MICROS) {
      return OptionalDouble.empty();
    }
    double measured = samples * 1e6 / (arrival - spanStart);
    boolean steady = Math.abs(measured / previous - 1) < TOLERANCE / 2;
    double mean = (measured + previous) / 2;
    previous = measured;
    spanStart = arrival;
    samples = 0;
    return steady ? OptionalDouble.of(mean) : OptionalDouble.empty();
  }

  public static boolean contradicts(double measured, double stated) {
    return Math.abs(measured / stated - 1) > TOLERANCE;
  }

  /** The start of a warning. */
  public static String mismatch(double measured, double stated) {
    return String.format(
        Locale.ROOT, "sends about %.0f samples a second, not %.0f", measured, stated);
  }
}

package org.affectstream.producer.clock;

import java.util.Locale;
import org.affectstream.core.base.Feedback;

/** Notices a device that steadily sends at another rate than the one it was said to have. */
final class RateCheck {
  private static final long SPAN_MICROS = 4_000_000;
  private static final double TOLERANCE = 0.02;

  private final double rate;
  private final Feedback feedback;
  private long spanStart;
  private long samples;
  private double previous;
  private boolean warned;

  RateCheck(double rate, Feedback feedback) {
    this.rate = rate;
    this.feedback = feedback;
  }

  /** A stall spoils one span, so two in a row must agree. */
  void observe(long newSamples, long arrival) {
    samples += newSamples;
    if (Math.abs(arrival - spanStart) < SPAN_MICROS) {
      return;
    }
    double measured = samples * 1e6 / (arrival - spanStart);
    if (!warned
        && Math.abs(measured / previous - 1) < TOLERANCE / 2
        && Math.abs(measured / rate - 1) > TOLERANCE) {
      warned = true;
      feedback.warn(
          String.format(
              Locale.ROOT,
              "sends about %.0f samples a second, not %.0f, so its frequencies are wrong; give the right --rate",
              measured,
              rate));
    }
    previous = measured;
    spanStart = arrival;
    samples = 0;
  }
}

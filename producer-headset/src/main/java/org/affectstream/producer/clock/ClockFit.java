package org.affectstream.producer.clock;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** When, on the host's clock, a device took each sample. All times are microseconds. */
final class ClockFit {
  /*
   * A sample arrives some time after it was taken, never before. So the truth is a line under all
   * arrivals, and a mean would follow the link's delays. Each second gives its promptest arrival.
   * The line's slope joins the promptest of the oldest third of the last minute to the promptest of
   * the newest third, and it is then lowered until nothing lies beneath it.
   */

  private static final int SECONDS_KEPT = 60;
  private static final int SECONDS_FOR_SLOPE = 6;

  /** Twice what the converters' own oscillators may be off by. */
  private static final double MOST_DRIFT = 0.05;

  /** An arrival this far under the line shows that all before it were a backlog. */
  private static final double BACKLOG = 100_000;

  private record Arrival(long sample, long time) {}

  private final double rate;
  private final List<Arrival> promptest = new ArrayList<>();
  private Arrival anchor = new Arrival(0, 0);
  private double period;

  ClockFit(double rate) {
    this.rate = rate;
    this.period = 1e6 / rate;
  }

  boolean isEmpty() {
    return promptest.isEmpty();
  }

  /** From one sample to the next. */
  double period() {
    return period;
  }

  long timeOf(long sample) {
    return anchor.time() + Math.round((sample - anchor.sample()) * period);
  }

  /** Keeps the period, and takes the offset afresh from the next arrival. */
  void restart() {
    promptest.clear();
  }

  void observe(long sample, long time) {
    Arrival arrival = new Arrival(sample, time);
    if (delay(arrival) < -BACKLOG) {
      restart();
    }
    if (promptest.isEmpty() || delay(arrival) < 0) {
      anchor = arrival;
    }
    int newest = promptest.size() - 1;
    if (newest < 0 || second(promptest.get(newest)) != second(arrival)) {
      promptest.add(arrival);
      refit();
    } else if (delay(arrival) <= delay(promptest.get(newest))) {
      promptest.set(newest, arrival);
    }
  }

  private void refit() {
    if (promptest.size() > SECONDS_KEPT) {
      promptest.remove(0);
    }
    int count = promptest.size();
    if (count >= SECONDS_FOR_SLOPE) {
      Arrival early = lowest(promptest.subList(0, count / 3));
      Arrival late = lowest(promptest.subList(count - count / 3, count));
      double measured = (double) (late.time() - early.time()) / (late.sample() - early.sample());
      period =
          Math.max(1 - MOST_DRIFT, Math.min(1 + MOST_DRIFT, measured * rate / 1e6)) * 1e6 / rate;
    }
    anchor = lowest(promptest);
  }

  private Arrival lowest(List<Arrival> arrivals) {
    return Collections.min(arrivals, Comparator.comparingLong(this::delay));
  }

  private long delay(Arrival arrival) {
    return arrival.time() - timeOf(arrival.sample());
  }

  private long second(Arrival arrival) {
    return (long) (arrival.sample() / rate);
  }
}

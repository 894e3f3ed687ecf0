package org.affectstream.producer.clock;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * The line under the latest stamps, and how far from it a stamp may lie by chance. A sample is
 * stamped when it is taken or later, so only the promptest stamps tell the time. All times are
 * microseconds.
 */
final class StampFloor {
  /** The tolerance never exceeds this, and a stamp later than this says nothing of the floor. */
  static final double LATEST = 200_000;

  static final double SEGMENT = 500_000;

  private static final double LEAST_TOLERANCE = 10_000;
  private static final int SEGMENTS_KEPT = 3;
  private static final int CHANGES_KEPT = 16;
  private static final double CHANGES_TOLERATED = 5;

  /** Computed stamps are a whole number of periods apart, to within this. */
  private static final double ROUNDING = 10;

  /** After one measured stamp, it takes this long to believe that they are computed. */
  private static final double UNTIL_EXACT = 60e6;

  /** The promptest stamp of half a second, and the shortest time from stamp to arrival in it. */
  private record Segment(long number, long sample, double stamp, double transit) {}

  private final Deque<Segment> segments = new ArrayDeque<>();
  private final Deque<Double> changes = new ArrayDeque<>();
  private final long segmentSamples;
  private double wander;
  private double exactFor = UNTIL_EXACT;

  StampFloor(double period) {
    segmentSamples = Math.max(1, Math.round(SEGMENT / period));
  }

  /** Whether this step between two stamps is what a sender that computes them would make. */
  static boolean isWhole(double step, double period) {
    return step > period / 2 && Math.abs(step - Math.rint(step / period) * period) < ROUNDING;
  }

  void noteStep(double step, double period) {
    exactFor = isWhole(step, period) || Math.abs(step) > UNTIL_EXACT ? exactFor + period : 0;
  }

  /** Whether the sender computes its stamps, so that the loss of one sample shows. */
  boolean isExact() {
    return exactFor >= UNTIL_EXACT;
  }

  double tolerance(double period) {
    return isExact()
        ? 0.4 * period
        : Math.max(0.6 * period, Math.min(LATEST, Math.max(LEAST_TOLERANCE, wander)));
  }

  double lateness(long sample, double stamp, double period) {
    double floor = Double.POSITIVE_INFINITY;
    for (Segment segment : segments) {
      floor = Math.min(floor, segment.stamp() + (sample - segment.sample()) * period);
    }
    return stamp - floor;
  }

  double transit() {
    return segments.stream().mapToDouble(Segment::transit).min().orElseThrow();
  }

  /** Lays the floor through this stamp. What is known of the jitter stays. */
  void restart(long sample, double stamp, double transit) {
    segments.clear();
    segments.add(new Segment(-1, sample, stamp, transit));
  }

  void observe(long sample, double stamp, double transit, double period) {
    Segment newest = segments.peekLast();
    long number = sample / segmentSamples;
    if (newest == null || newest.number() != number) {
      endSegment(period);
      segments.add(new Segment(number, sample, stamp, transit));
    } else {
      boolean prompter = stamp < newest.stamp() + (sample - newest.sample()) * period;
      segments.removeLast();
      segments.add(
          new Segment(
              number,
              prompter ? sample : newest.sample(),
              prompter ? stamp : newest.stamp(),
              Math.min(transit, newest.transit())));
    }
  }

  /**
   * The upper quartile of the floor's changes is a measure of jitter that a few losses leave be.
   */
  private void endSegment(double period) {
    if (segments.size() >= 2) {
      Iterator<Segment> newestFirst = segments.descendingIterator();
      Segment last = newestFirst.next();
      Segment before = newestFirst.next();
      changes.add(
          Math.abs(last.stamp() - before.stamp() - (last.sample() - before.sample()) * period));
      if (changes.size() > CHANGES_KEPT) {
        changes.removeFirst();
      }
      List<Double> sorted = changes.stream().sorted().toList();
      wander = CHANGES_TOLERATED * sorted.get((sorted.size() - 1) * 3 / 4);
    }
    if (segments.size() == SEGMENTS_KEPT) {
      segments.removeFirst();
    }
  }
}

package org.affectstream.producer.clock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.SampleBlock;

/**
 * Gives the samples of one connection to a stamped stream their index and their time, and finds its
 * losses. All times are microseconds.
 */
final class StampTimeline {
  /*
   * A stream has no counter, and its stamps come in clumps, stall and jump. But a stamp on the floor
   * of the earlier ones proves that nothing was lost before it. So samples are held until such a
   * stamp comes, which for most senders is at once. If none comes, the floor has moved, and the
   * arrival times say why: after a loss they are late too, and after a leap of the sender's clock
   * they are not. A loss becomes a gap, and a leap is taken out of all later stamps.
   */

  /** How long stamps must stay off the floor, without catching up, for it to have moved. */
  private static final double LASTING = 1.5e6;

  private static final double LONGEST_HELD = 20e6;

  /**
   * The floor itself is known only roughly, so a rise must be this many tolerances to be a loss.
   */
  private static final double SURE_OF_LOSS = 1.7;

  /** Arrival times are too rough to show a smaller leap. */
  private static final double SMALLEST_LEAP = 100_000;

  /** A sender that runs ahead of real time is believed about losses up to this long. */
  private static final double LONGEST_UNCHECKED_LOSS = 60e6;

  private static final int MOST_LEAP_WARNINGS = 3;

  private final Feedback feedback;
  private final boolean consecutive;
  private final StampedBlocks blocks;
  private final StampFloor floor;
  private final Deque<Stamped> unread = new ArrayDeque<>();
  private final List<Stamped> held = new ArrayList<>();
  private double shift;
  private double latestStamp = Double.NaN;
  private double leastLateness;
  private int heldWhenShrank;
  private int leaps;

  /**
   * @param survey has the first samples, which the caller is still to {@link #add}
   * @param shift what to add to each stamp
   * @param consecutive whether to leave no gap, whatever the times say
   */
  StampTimeline(
      StampSurvey survey, double period, double shift, boolean consecutive, Feedback feedback) {
    this.feedback = feedback;
    this.consecutive = consecutive;
    this.shift = shift;
    this.blocks = new StampedBlocks(period);
    this.floor = new StampFloor(period);
    List<Stamped> first = survey.samples();
    for (int i = 0; i < first.size(); i++) {
      floor.observe(i, stamp(first.get(i)), 0, period); // This teaches it the jitter.
    }
    int prompt = survey.firstPrompt(period);
    floor.restart(prompt, stamp(first.get(prompt)), transit(first.get(prompt)));
  }

  void add(List<Stamped> samples) {
    for (Stamped sample : samples) {
      if (!Double.isNaN(latestStamp)) {
        floor.noteStep(sample.stamp() - latestStamp, blocks.period());
      }
      latestStamp = sample.stamp();
    }
    unread.addAll(samples);
    readOn();
  }

  /** No more comes for now, so what is held is judged as it stands. */
  void settleAll() {
    while (!held.isEmpty()) {
      double[] lateness = lateness();
      boolean moved =
          floor.isExact()
              || Math.abs(lateness[promptest(lateness, lateness.length / 2)]) > StampFloor.LATEST;
      if (moved) {
        moveFloor();
        readOn();
      } else {
        accept(held.size());
      }
    }
  }

  /** The blocks that are certain, with this many microseconds added to their times. */
  List<SampleBlock> take(long offset) {
    return blocks.take(offset);
  }

  /** The true time from one sample to the next. */
  double period() {
    return blocks.period();
  }

  /** How long after their stamps the promptest of the latest samples arrived. */
  double transit() {
    return floor.transit();
  }

  private void readOn() {
    while (!unread.isEmpty()) {
      held.add(unread.removeFirst());
      double lateness = lateness(held.size() - 1);
      double tolerance = floor.tolerance(period());
      if (Math.abs(lateness) <= tolerance) {
        accept(held.size());
        continue;
      }
      if (held.size() == 1 || (lateness > 0 && lateness < leastLateness - tolerance)) {
        leastLateness = lateness;
        heldWhenShrank = held.size();
      }
      if ((held.size() - heldWhenShrank) * period() > LASTING
          || held.size() * period() > LONGEST_HELD) {
        moveFloor();
      }
    }
  }

  /** Lets that many of the held samples go, as following the earlier ones without a loss. */
  private void accept(int count) {
    double[] lateness = lateness();
    double tolerance = floor.tolerance(period());
    for (int i = 0; i < count; i++) {
      Stamped sample = held.get(i);
      if (lateness[i] >= -tolerance && lateness[i] <= Math.max(tolerance, StampFloor.LATEST)) {
        floor.observe(blocks.next(), stamp(sample), transit(sample), period());
        blocks.observe(blocks.next(), stamp(sample));
      }
      blocks.add(sample.values());
    }
    held.subList(0, count).clear();
  }

  /** Lays the floor under the held samples, and has them read again. */
  private void moveFloor() {
    double transitBefore = floor.transit();
    accept(heldBeforeTheMove());
    double[] lateness = lateness();
    int prompt = promptest(lateness, 0);
    double rise = lateness[prompt];
    double transitAfter =
        IntStream.range(0, held.size())
            .filter(i -> lateness[i] - rise < StampFloor.LATEST)
            .mapToDouble(i -> transit(held.get(i)))
            .min()
            .orElseThrow();
    double away = timeAway(rise, transitBefore, transitAfter);
    boolean lost = !consecutive && away > SURE_OF_LOSS * floor.tolerance(period());
    blocks.breakOff(lost ? Math.round(away / period()) : 0);
    shift -= rise - away;
    Stamped anchor = held.get(prompt);
    floor.restart(blocks.next() + prompt, stamp(anchor), transitAfter + rise - away);
    for (int i = held.size() - 1; i >= 0; i--) {
      unread.addFirst(held.get(i));
    }
    held.clear();
  }

  /** The first few may have been held for jitter alone. They are those below the new floor. */
  private int heldBeforeTheMove() {
    double[] lateness = lateness();
    double lowest = lateness[promptest(lateness, 0)];
    double level = lateness[promptest(lateness, lateness.length / 2)];
    if (level < 0 || lowest > (floor.isExact() ? 0 : 3 * floor.tolerance(period()))) {
      return 0;
    }
    int count = lateness.length / 2;
    while (count > 0 && lateness[count - 1] >= level / 2) {
      count--;
    }
    return count;
  }

  /** How much of a rise in the stamps is time that really passed. */
  private double timeAway(double rise, double transitBefore, double transitAfter) {
    double leap = transitBefore - transitAfter;
    boolean leapt = leap * Math.signum(rise) > Math.max(SMALLEST_LEAP, Math.abs(rise) / 2);
    boolean aheadOfTime = transitBefore < -StampSurvey.PLAUSIBLE;
    if (!leapt || (aheadOfTime && rise > 0 && rise < LONGEST_UNCHECKED_LOSS)) {
      return rise;
    }
    if (++leaps <= MOST_LEAP_WARNINGS) {
      feedback.warn(
          String.format(
              Locale.ROOT,
              "its stamps jump %s by %.1f s after sample %d, but the samples came on time; their times go on without the jump",
              rise > 0 ? "ahead" : "back",
              Math.abs(rise) / 1e6,
              blocks.next()));
    }
    return rise - leap > StampFloor.LATEST ? rise - leap : 0;
  }

  private double[] lateness() {
    double[] lateness = new double[held.size()];
    Arrays.setAll(lateness, this::lateness);
    return lateness;
  }

  private double lateness(int heldSample) {
    return floor.lateness(blocks.next() + heldSample, stamp(held.get(heldSample)), period());
  }

  private double stamp(Stamped sample) {
    return sample.stamp() + shift;
  }

  private double transit(Stamped sample) {
    return sample.arrival() - stamp(sample);
  }

  private static int promptest(double[] lateness, int from) {
    int least = from;
    for (int i = from; i < lateness.length; i++) {
      least = lateness[i] < lateness[least] ? i : least;
    }
    return least;
  }
}

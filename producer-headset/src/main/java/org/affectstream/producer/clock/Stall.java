package org.affectstream.producer.clock;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.producer.decode.Frame;

/**
 * Frames that came late, held until it is known whether the link was only slow, and catches up, or
 * lost some, and stays behind. All times are microseconds.
 */
final class Stall {
  /** How long the delay must last, without shrinking, to count as a loss. */
  private static final long LASTING = 1_500_000;

  /** How long a delay that keeps growing, or jumps about, is watched. */
  private static final long LONGEST_WATCH = 10_000_000;

  private static final long JITTER = 20_000;
  private static final long STEADY = 100_000;
  private static final int MOST_FRAMES = 500_000;

  private final List<Frame> frames = new ArrayList<>();
  private final long firstDelay;
  private long leastDelay;
  private long shrankAt;
  private long delayWhenShrank;
  private int framesWhenShrank;
  private boolean lasting;

  Stall(long delay, long arrival) {
    firstDelay = delay;
    leastDelay = delay;
    delayWhenShrank = delay;
    shrankAt = arrival;
  }

  void hold(List<Frame> late, long delay, long arrival) {
    frames.addAll(late);
    if (delay < delayWhenShrank - JITTER) {
      delayWhenShrank = delay;
      shrankAt = arrival;
      framesWhenShrank = frames.size();
    }
    leastDelay = Math.min(leastDelay, delay);
    long watched = arrival - shrankAt;
    lasting =
        (watched >= LASTING && delay < leastDelay + STEADY)
            || watched >= LONGEST_WATCH
            || frames.size() > MOST_FRAMES;
  }

  boolean isLasting() {
    return lasting;
  }

  long leastDelay() {
    return leastDelay;
  }

  List<Frame> frames() {
    return frames;
  }

  /**
   * Puts unseen losses where the bytes showed a break, else before the first late frame. If a
   * backlog came first, a buffer overflowed, most likely at its end: the backlog is then cut off on
   * both sides, so that no window joins it to either.
   */
  void placeLoss(long samples) {
    int shown =
        IntStream.range(0, frames.size())
            .filter(i -> frames.get(i).lostBefore() > 0)
            .findFirst()
            .orElse(-1);
    boolean backlog = firstDelay - leastDelay > STEADY && framesWhenShrank < frames.size();
    if (shown >= 0) {
      addLoss(shown, samples);
    } else if (backlog) {
      addLoss(0, 1);
      addLoss(framesWhenShrank, samples - 1);
    } else {
      addLoss(0, samples);
    }
  }

  private void addLoss(int before, long samples) {
    Frame frame = frames.get(before);
    frames.set(before, frame.after(frame.lostBefore() + samples));
  }
}

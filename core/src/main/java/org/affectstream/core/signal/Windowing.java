package org.affectstream.core.signal;

import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;

/**
 * How a signal is cut. Window k of a stretch starts k hops after the stretch does.
 *
 * @param seconds a window's length
 * @param hopSeconds from one window's start to the next one's
 */
public record Windowing(double seconds, double hopSeconds) {
  private static final double SHORTEST_SECONDS = 0.25;
  private static final double SHORTEST_HOP_SECONDS = 0.05;
  private static final double LONGEST_HOP_SECONDS = 3600;

  public Windowing {
    if (!(seconds >= SHORTEST_SECONDS && seconds <= Limits.WINDOW_SECONDS)) {
      throw new InputException(
          "--window must be from "
              + SHORTEST_SECONDS
              + " to "
              + Limits.WINDOW_SECONDS
              + " seconds, got "
              + seconds);
    }
    if (!(hopSeconds >= SHORTEST_HOP_SECONDS && hopSeconds <= LONGEST_HOP_SECONDS)) {
      throw new InputException(
          "--hop must be from "
              + SHORTEST_HOP_SECONDS
              + " to "
              + LONGEST_HOP_SECONDS
              + " seconds, got "
              + hopSeconds);
    }
  }

  /** In samples. */
  public int length(double rate) {
    return (int) Math.max(2, Math.round(seconds * rate));
  }

  /** In samples. */
  public int hop(double rate) {
    return (int) Math.max(1, Math.round(hopSeconds * rate));
  }

  /**
   * The start of the first window, counted from sample 0, that needs this sample or a later one.
   */
  public long firstStartNeeding(long sample, double rate) {
    long earliest = sample - length(rate) + 1;
    return earliest <= 0 ? 0 : Math.floorDiv(earliest + hop(rate) - 1, hop(rate)) * hop(rate);
  }
}

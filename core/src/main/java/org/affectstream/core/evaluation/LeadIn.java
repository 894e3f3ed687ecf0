package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Optional;
import org.affectstream.core.signal.Windowing;
import org.affectstream.core.study.Trial;

/**
 * Finds the signal that a stream would have smoothed into a trial's first results: the windows that
 * start before the trial, and after the last window of any earlier row.
 */
final class LeadIn {
  private static final double ROUNDING = 1e-6;

  private LeadIn() {}

  /**
   * @param recording all rows of the trial's recording
   * @param seconds how far to look back
   */
  static Optional<Trial> of(Trial row, List<Trial> recording, Windowing windowing, double seconds) {
    double hop = windowing.hopSeconds();
    double earliest = Math.max(0, row.start() - seconds);
    for (Trial other : recording) {
      if (other.start() < row.start()) {
        earliest = Math.max(earliest, other.end() - windowing.seconds() + hop / 2);
      }
    }
    double hops = Math.floor((row.start() - earliest) / hop + ROUNDING);
    if (!(hops >= 1)) {
      return Optional.empty();
    }
    return Optional.of(
        new Trial(
            row.id(),
            row.participant(),
            row.label(),
            row.source(),
            Math.max(0, row.start() - hops * hop),
            row.start() - hop / 2 + windowing.seconds(),
            null,
            row.place()));
  }
}

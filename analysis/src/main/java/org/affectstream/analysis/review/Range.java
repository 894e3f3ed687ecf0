package org.affectstream.analysis.review;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.affectstream.core.base.InputException;
import org.affectstream.store.session.ArchivedSession;

/** Part of a session, from one of its samples up to another. */
public record Range(ArchivedSession session, long firstSample, long endSample) {
  /**
   * From seconds since the first archived sample, cut to the session's length.
   *
   * @throws InputException if nothing of the session is left
   */
  public static Range of(ArchivedSession session, double from, double to) {
    if (!Double.isFinite(from) || !Double.isFinite(to) || from >= to) {
      throw new InputException("a stretch must end after it starts; got " + words(from, to));
    }
    Range range = new Range(session, sampleAt(session, from), sampleAt(session, to));
    if (range.length() == 0) {
      throw new InputException(
          "there is no signal "
              + words(from, to)
              + ": the session lasts "
              + plain(session.seconds())
              + " s");
    }
    return range;
  }

  public double from() {
    return session.secondsAt(firstSample);
  }

  public double to() {
    return session.secondsAt(endSample);
  }

  long length() {
    return endSample - firstSample;
  }

  @Override
  public String toString() {
    return words(from(), to());
  }

  private static long sampleAt(ArchivedSession session, double seconds) {
    return session.extent().firstSample()
        + session.info().layout().samples(Math.max(0, Math.min(session.seconds(), seconds)));
  }

  private static String words(double from, double to) {
    return "from " + plain(from) + " s to " + plain(to) + " s";
  }

  private static String plain(double seconds) {
    return Double.isFinite(seconds)
        ? BigDecimal.valueOf(seconds)
            .setScale(3, RoundingMode.HALF_EVEN)
            .stripTrailingZeros()
            .toPlainString()
        : String.valueOf(seconds);
  }
}

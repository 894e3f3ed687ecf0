package org.affectstream.core.recording.export;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.signal.Channel;

/**
 * How one channel's microvolts become an EDF or BDF file's integers. The physical limits are those
 * that fit the header's eight characters, so that a reader computes the very same scale.
 */
record EdfScale(
    Unit unit,
    BigDecimal physicalMinimum,
    BigDecimal physicalMaximum,
    int digitalMinimum,
    int digitalMaximum) {
  static final int FIELD_WIDTH = 8;

  /** Room around a channel's extremes, so that they are not taken for clipping. */
  private static final double MARGIN = 0.001;

  /**
   * Keeps the source's own steps and limits if they fit in so many bytes; else spans its values.
   */
  static EdfScale of(Channel channel, DoubleSummaryStatistics stored, boolean counts, int width) {
    int top = (1 << (8 * width - 1)) - 1;
    double low = stored.getCount() == 0 ? 0 : stored.getMin();
    double high = stored.getCount() == 0 ? 0 : stored.getMax();
    boolean limitsFit =
        Math.ceil(channel.minimum()) >= -top - 1
            && Math.floor(channel.maximum()) <= top
            && channel.maximum() - channel.minimum() >= 2;
    if (counts && limitsFit && low >= channel.minimum() && high <= channel.maximum()) {
      int lowest = (int) Math.ceil(channel.minimum());
      int highest = (int) Math.floor(channel.maximum());
      return spanning(channel, lowest, highest, lowest, highest);
    }
    double margin = Math.max(MARGIN * (high - low), 1 / Math.abs(channel.scale()) * MARGIN);
    return spanning(
        channel,
        low <= channel.minimum() ? low : low - margin,
        high >= channel.maximum() ? high : high + margin,
        -top - 1,
        top);
  }

  private static EdfScale spanning(
      Channel channel, double low, double high, int digitalMinimum, int digitalMaximum) {
    double from = channel.microvolts(low);
    double to = channel.microvolts(high);
    for (Unit unit : List.of(Unit.MICROVOLT, Unit.MILLIVOLT, Unit.VOLT)) {
      Optional<BigDecimal> minimum =
          fitted(from / unit.microvolts(), from < to ? RoundingMode.FLOOR : RoundingMode.CEILING);
      Optional<BigDecimal> maximum =
          fitted(to / unit.microvolts(), from < to ? RoundingMode.CEILING : RoundingMode.FLOOR);
      if (minimum.isPresent()
          && maximum.isPresent()
          && minimum.get().compareTo(maximum.get()) != 0) {
        return new EdfScale(unit, minimum.get(), maximum.get(), digitalMinimum, digitalMaximum);
      }
    }
    throw new InputException(
        "channel '"
            + channel.name()
            + "' runs from "
            + from
            + " to "
            + to
            + " uV, which EDF and BDF cannot hold; export it as CSV");
  }

  /** With as many decimals as fit the field. */
  private static Optional<BigDecimal> fitted(double value, RoundingMode outwards) {
    if (!(Math.abs(value) < 1e8)) {
      return Optional.empty();
    }
    // Rounding error of the source's own scale must not push an exact limit outwards.
    BigDecimal exact = new BigDecimal(value).round(new MathContext(11));
    return IntStream.rangeClosed(0, FIELD_WIDTH - 2)
        .mapToObj(fewer -> exact.setScale(FIELD_WIDTH - 2 - fewer, outwards).stripTrailingZeros())
        .filter(rounded -> rounded.toPlainString().length() <= FIELD_WIDTH)
        .findFirst();
  }

  /** Microvolts for each digital step; negative for an inverted channel. */
  double step() {
    return (physicalMaximum.doubleValue() - physicalMinimum.doubleValue())
        * unit.microvolts()
        / ((double) digitalMaximum - digitalMinimum);
  }

  /** The microvolts of digital 0. */
  double zero() {
    return physicalMinimum.doubleValue() * unit.microvolts() - digitalMinimum * step();
  }

  int clamp(long digital) {
    return (int) Math.max(digitalMinimum, Math.min(digitalMaximum, digital));
  }
}

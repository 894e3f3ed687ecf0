package org.affectstream.core.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** A range of values whose ends and ticks are whole multiples of a round step. */
record Axis(String label, double step, long firstTick, long lastTick) {
  private static final int ABOUT_TICKS = 6;

  static Axis zeroToOne(String label) {
    return new Axis(label, 0.2, 0, 5);
  }

  /** The shortest such range that holds the finite ones among the values. */
  static Axis around(String label, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    if (range.getCount() == 0) {
      return zeroToOne(label);
    }
    double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
    double span = range.getMax() - range.getMin();
    double step = roundAbove((span > 1e-4 * size ? span : size > 0 ? size : 1) / ABOUT_TICKS);
    long first = (long) Math.floor(range.getMin() / step + 1e-9);
    return new Axis(
        label, step, first, Math.max(first + 1, (long) Math.ceil(range.getMax() / step - 1e-9)));
  }

  /** 0 at the low end, 1 at the high end. */
  double share(double value) {
    return (value / step - firstTick) / (lastTick - firstTick);
  }

  double[] ticks() {
    return LongStream.rangeClosed(firstTick, lastTick).mapToDouble(tick -> tick * step).toArray();
  }

  /** The least of 1, 2 and 5 times a power of ten that is not below the value. */
  private static double roundAbove(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(value)));
    return power * DoubleStream.of(1, 2, 5).filter(m -> m * power >= value).findFirst().orElse(10);
  }
}

package org.affectstream.core.recording.export;

/** Finds the step in which a signal's values come, as a converter's or a table's decimals do. */
final class OwnStep {
  /** Among values that come in no steps, the smallest change does not recur. */
  private static final int RECURRENCES = 3;

  private static final double TOLERANCE = 0.01;

  private double last = Double.NaN;
  private double smallest = Double.POSITIVE_INFINITY;
  private int seen;

  void accept(double value) {
    double change = Math.abs(value - last);
    last = value;
    if (change > 0 && change < smallest * (1 - TOLERANCE)) {
      smallest = change;
      seen = 1;
    } else if (change > 0 && change < smallest * (1 + TOLERANCE)) {
      seen = Math.min(RECURRENCES, seen + 1);
    }
  }

  /** 0 if there is none. */
  double value() {
    return seen == RECURRENCES ? smallest : 0;
  }
}

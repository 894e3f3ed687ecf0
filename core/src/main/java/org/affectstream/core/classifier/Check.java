package org.affectstream.core.classifier;

import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;

/** Refusals for settings that users type and for weights that are read from files. */
final class Check {
  private Check() {}

  static void range(String what, double value, double lowest, double highest) {
    if (!(value >= lowest && value <= highest)) {
      throw new InputException(
          what
              + " must be from "
              + plain(lowest)
              + " to "
              + plain(highest)
              + ", got "
              + plain(value));
    }
  }

  static void given(String what, @Nullable Object value) {
    that(value != null, what + " is missing");
  }

  static void that(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException(otherwise);
    }
  }

  /** Requires finite numbers, and returns how many there are. */
  static int vector(String what, double[] values) {
    given(what, values);
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new InputException(what + " must be finite, got " + value);
      }
    }
    return values.length;
  }

  static void vector(String what, double[] values, int length) {
    length(what, vector(what, values), length);
  }

  /** Requires at least one row, all finite and of one length, and returns that length. */
  static int matrix(String what, double[][] rows) {
    given(what, rows);
    that(rows.length > 0, what + " must have at least 1 row");
    int columns = vector(what, rows[0]);
    for (double[] row : rows) {
      vector(what, row, columns);
    }
    return columns;
  }

  /** Requires a flag for each class, at least one of them set. */
  static void seen(String owner, boolean[] seen, int classCount) {
    given(owner + ": seen", seen);
    length(owner + ": seen", seen.length, classCount);
    that(IntStream.range(0, classCount).anyMatch(k -> seen[k]), owner + ": has seen no class");
  }

  /** Requires each to be from 0 to {@code count - 1}. */
  static void indexes(String what, int[] indexes, int count) {
    given(what, indexes);
    for (int index : indexes) {
      range(what, index, 0, count - 1);
    }
  }

  static void length(String what, int actual, int expected) {
    if (actual != expected) {
      throw new InputException(what + " must have " + expected + " values, got " + actual);
    }
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }
}

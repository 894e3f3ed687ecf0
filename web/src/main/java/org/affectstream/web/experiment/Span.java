package org.affectstream.web.experiment;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.NumberText;

/** A range of norms with both its ends; in JSON, {@code [low, high]}. */
record Span(double low, double high) {
  Span {
    if (!(low < high && Double.isFinite(high - low))) {
      throw new InputException(
          "a range must run from low to high, got [" + low + ", " + high + "]");
    }
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static Span of(double[] ends) {
    if (ends.length != 2) {
      throw new InputException(
          "a range is two numbers, as in [1, 7]; got " + Arrays.toString(ends));
    }
    return new Span(ends[0], ends[1]);
  }

  @JsonValue
  double[] ends() {
    return new double[] {low, high};
  }

  boolean holds(double value) {
    return value >= low && value <= high;
  }

  /** From 0 at the low end to 1 at the high one. */
  double share(double value) {
    return (value - low) / (high - low);
  }

  @Override
  public String toString() {
    return NumberText.plain(low) + " to " + NumberText.plain(high);
  }
}

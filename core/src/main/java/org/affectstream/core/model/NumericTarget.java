package org.affectstream.core.model;

import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Ridge;
import org.jspecify.annotations.Nullable;

/**
 * How a target of numbers is learned. Exactly one of the two is given.
 *
 * @param ridge to estimate the number itself
 * @param splitAt to make two classes: "high" above this, and "low" otherwise
 */
public record NumericTarget(@Nullable Ridge ridge, @Nullable Double splitAt) {
  public NumericTarget {
    if ((ridge == null) == (splitAt == null)) {
      throw new InputException("give --regress or --split-at, not both");
    }
    if (splitAt != null && !Double.isFinite(splitAt)) {
      throw new InputException("--split-at must be a finite number, got " + splitAt);
    }
  }
}

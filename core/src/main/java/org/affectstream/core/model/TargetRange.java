package org.affectstream.core.model;

import org.affectstream.core.base.InputException;

/** The values that a model of a number saw in training. The mean is over windows. */
public record TargetRange(double least, double mean, double most) {
  public TargetRange {
    if (!(least <= most && Double.isFinite(most - least + mean))) {
      throw new InputException("the target's range cannot be " + least + " to " + most);
    }
  }

  /** How far an estimate is from the mean, once it has been brought within the range. */
  public double deviation(double estimate) {
    return Math.max(least, Math.min(most, estimate)) - mean;
  }
}

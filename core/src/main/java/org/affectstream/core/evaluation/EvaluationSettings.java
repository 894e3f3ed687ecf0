package org.affectstream.core.evaluation;

import org.affectstream.core.base.InputException;

/**
 * How a method is judged.
 *
 * @param permutations how many shuffles the p-value rests on; 0 for no p-value
 * @param explain whether to find out what was learned, which takes one more fit
 */
public record EvaluationSettings(Split split, int permutations, boolean explain) {
  public static final int MOST_PERMUTATIONS = 100_000;

  public EvaluationSettings {
    if (permutations < 0 || permutations > MOST_PERMUTATIONS) {
      throw new InputException(
          "--permutations must be from 0 to " + MOST_PERMUTATIONS + ", got " + permutations);
    }
  }

  public static EvaluationSettings of(Split split) {
    return new EvaluationSettings(split, 0, false);
  }
}

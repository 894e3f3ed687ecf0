package org.affectstream.core.model;

import org.jspecify.annotations.Nullable;

/** What a model's held-out score shows. */
public enum Evidence {
  /** The score's 95 % interval lies above chance. */
  ABOVE_CHANCE,
  /** It does not, so the results may be noise. */
  NOT_SHOWN,
  /** Nothing could be held out. */
  UNTESTED;

  public static Evidence of(@Nullable HeldOutScores scores) {
    if (scores == null) {
      return UNTESTED;
    }
    return scores.low() > scores.chance() ? ABOVE_CHANCE : NOT_SHOWN;
  }
}

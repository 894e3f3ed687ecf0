package org.affectstream.core.evaluation;

import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * How a study is dealt into folds.
 *
 * @param folds null for one fold a participant, one a trial, or when pooled {@link #POOLED_FOLDS}
 */
public record Split(CrossValidation cv, @Nullable Integer folds) {
  /** As in Apicella et al. 2021. */
  public static final int POOLED_FOLDS = 12;

  public static final Split BY_PARTICIPANT = new Split(CrossValidation.PARTICIPANT, null);
  public static final Split BY_TRIAL = new Split(CrossValidation.TRIAL, null);

  public Split {
    if (folds != null && folds < 2) {
      throw new InputException("--folds must be 2 or more, got " + folds);
    }
  }

  /** A phrase that follows "Held out: ". */
  public String description() {
    return switch (cv) {
      case PARTICIPANT ->
          folds == null ? "each participant in turn" : "participants, in " + folds + " folds";
      case TRIAL ->
          (folds == null ? "each trial in turn" : "whole trials in " + folds + " folds")
              + ", within each participant";
      case POOLED -> "whole trials, with all participants pooled (no cross-person figure)";
    };
  }
}

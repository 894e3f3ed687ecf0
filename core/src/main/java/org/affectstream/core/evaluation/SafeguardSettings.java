package org.affectstream.core.evaluation;

import org.affectstream.core.model.RunningMean;
import org.affectstream.core.model.Safeguards;

/**
 * Which {@link Safeguards} a model is to have.
 *
 * @param smoothSeconds 0 for no smoothed results
 */
public record SafeguardSettings(boolean temper, boolean screen, double smoothSeconds) {
  public static final SafeguardSettings DEFAULTS = new SafeguardSettings(true, true, 4);

  public SafeguardSettings {
    Safeguards.checkSmoothSeconds(smoothSeconds);
  }

  /** Such as "tempered, screened, smoothed over 4 s". */
  public String inWords() {
    return (temper ? "tempered" : "untempered")
        + (screen ? ", screened" : ", unscreened")
        + (smoothSeconds > 0
            ? ", smoothed over " + Words.number(smoothSeconds) + " s"
            : ", not smoothed");
  }

  /** Those that a model has. */
  public static SafeguardSettings of(Safeguards has) {
    return new SafeguardSettings(
        has.tempering() != null, has.screen() != null, has.smoothSeconds());
  }

  /** How much of the signal before a trial still shows in its smoothed results. */
  double leadInSeconds() {
    return RunningMean.TIME_CONSTANTS_REMEMBERED * smoothSeconds;
  }
}

package org.affectstream.store.label;

import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * How a study is made of an archive.
 *
 * @param target what gives the classes: "label"; "valence", the stimuli's, or if they have none the
 *     ratings'; or the name of a rating, such as "arousal" or "rated-valence", split at its middle
 * @param trimSeconds left out at the start of each trial
 * @param dropContradicted leaves out trials whose rating of valence contradicts the stimulus
 * @param skipStray whether a trial outside all signal is only warned of
 * @param simulated which sessions to use; null for the real ones if any has a trial, else the
 *     simulated. They are never mixed
 * @param trialPrefix only trials whose ids start so are used; null for all
 * @param numeric whether a rating is kept as its number, from -1 to 1, and not split
 */
public record StudyOptions(
    String target,
    double trimSeconds,
    boolean dropContradicted,
    boolean skipStray,
    @Nullable Boolean simulated,
    @Nullable String trialPrefix,
    boolean numeric) {

  public static final StudyOptions DEFAULTS = new StudyOptions("label", 0, false, false, null);

  public StudyOptions {
    if (!(trimSeconds >= 0 && Double.isFinite(trimSeconds))) {
      throw new InputException("--trim must be 0 or more seconds, got " + trimSeconds);
    }
  }

  /** Of all trials. */
  public StudyOptions(
      String target,
      double trimSeconds,
      boolean dropContradicted,
      boolean skipStray,
      @Nullable Boolean simulated) {
    this(target, trimSeconds, dropContradicted, skipStray, simulated, null, false);
  }

  /** As if no other trials had been marked. Baselines stay. */
  public StudyOptions onlyTrials(String idPrefix) {
    return new StudyOptions(
        target, trimSeconds, dropContradicted, skipStray, simulated, idPrefix, numeric);
  }

  public StudyOptions withNumbers(boolean keptAsNumbers) {
    return new StudyOptions(
        target, trimSeconds, dropContradicted, skipStray, simulated, trialPrefix, keptAsNumbers);
  }

  public StudyOptions skippingStrays() {
    return new StudyOptions(
        target, trimSeconds, dropContradicted, true, simulated, trialPrefix, numeric);
  }

  /** Only the simulated sessions, or only the real ones. */
  public StudyOptions ofKind(boolean onlySimulated) {
    return new StudyOptions(
        target, trimSeconds, dropContradicted, skipStray, onlySimulated, trialPrefix, numeric);
  }
}

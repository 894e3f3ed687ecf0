package org.affectstream.core.study;

import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.RecordingSource;
import org.jspecify.annotations.Nullable;

/**
 * One row of a study: a stretch of one person's signal under one label.
 *
 * @param id rows of one participant with the same id are one trial, and never on both sides of a
 *     split
 * @param start seconds from the recording's first sample
 * @param end likewise; infinite for the recording's end
 * @param valence from -1 to 1, when the study gives one
 * @param place for messages, such as "study.csv, line 7"
 */
public record Trial(
    String id,
    String participant,
    String label,
    RecordingSource source,
    double start,
    double end,
    @Nullable Double valence,
    String place) {
  /** The label of a participant's resting signal, which is not a class. */
  public static final String BASELINE = "baseline";

  public Trial {
    if (!(start >= 0 && end > start)) {
      throw new InputException(
          place
              + ": the start ("
              + start
              + " s) must be 0 or more, and before the end ("
              + end
              + " s)");
    }
    if (valence != null && !(Math.abs(valence) <= 1)) {
      throw new InputException(place + ": the valence must be from -1 to 1, got " + valence);
    }
  }

  public boolean isBaseline() {
    return label.equals(BASELINE);
  }

  public Trial withLabel(String newLabel) {
    return new Trial(id, participant, newLabel, source, start, end, valence, place);
  }
}

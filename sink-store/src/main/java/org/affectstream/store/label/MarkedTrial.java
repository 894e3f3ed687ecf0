package org.affectstream.store.label;

import java.util.Map;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/**
 * A trial, or a baseline, as a session's markers give it.
 *
 * @param id the marker's, or one made from its place
 * @param label empty if no marker gave one
 * @param valence that the stimulus is meant to have, from -1 to 1
 * @param ratings by what was rated, in lower case: from -1 at the scale's bottom to 1 at its top
 */
public record MarkedTrial(
    String id,
    String label,
    long firstSample,
    long endSample,
    @Nullable Double valence,
    Map<String, Double> ratings) {
  public boolean isBaseline() {
    return label.equalsIgnoreCase(Trial.BASELINE);
  }

  /** How a marker that revises this trial names it. An id alone may be used twice in a session. */
  public String key() {
    return key(firstSample, id);
  }

  static String key(long firstSample, String id) {
    return firstSample + "/" + id;
  }

  MarkedTrial endingAt(long sample) {
    return new MarkedTrial(id, label, firstSample, sample, valence, ratings);
  }

  /** Whether the person's rating of valence is on the other side of neutral from the stimulus. */
  public boolean isContradicted() {
    return valence != null && valence * ratings.getOrDefault("valence", 0.0) < 0;
  }
}

package org.affectstream.web.experiment;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One trial in a run's order.
 *
 * @param norm the stimulus's valence, from 0 at the bottom of the norms' scale to 1 at its top
 * @param file its path in the stimulus folder; null for a placeholder
 * @param onlyFor the headsets for which a trial is repeated; empty if it is for all
 */
record Step(
    String stimulus,
    double norm,
    boolean positive,
    @Nullable String file,
    List<String> onlyFor,
    boolean skipped) {
  String label() {
    return positive ? "positive" : "negative";
  }

  boolean isFor(String headset) {
    return onlyFor.isEmpty() || onlyFor.contains(headset);
  }

  Step asSkipped() {
    return new Step(stimulus, norm, positive, file, onlyFor, true);
  }

  Step repeatedFor(List<String> headsets) {
    return new Step(stimulus, norm, positive, file, headsets, false);
  }
}

package org.affectstream.core.session;

import java.util.Set;
import org.affectstream.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * What one model makes of one window, up to the classifier.
 *
 * @param detail the status in words; empty when OK
 * @param baselineSecondsLeft only while calibrating
 * @param flags the artifacts on the model's sites
 * @param features shape [the model's features]; empty unless OK
 */
public record WindowFeatures(
    Status status,
    String detail,
    @Nullable Integer baselineSecondsLeft,
    Set<Quality> flags,
    double[] features) {
  static WindowFeatures none(Status status, String detail) {
    return new WindowFeatures(status, detail, null, Set.of(), new double[0]);
  }

  static WindowFeatures calibrating(int secondsLeft) {
    return new WindowFeatures(
        Status.CALIBRATING,
        "the baseline needs " + secondsLeft + " s more of usable signal",
        secondsLeft,
        Set.of(),
        new double[0]);
  }
}

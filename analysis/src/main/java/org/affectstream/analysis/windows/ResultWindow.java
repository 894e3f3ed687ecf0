package org.affectstream.analysis.windows;

import java.util.Map;
import java.util.Objects;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.jspecify.annotations.Nullable;

/**
 * What one model made of one window.
 *
 * @param model its id
 * @param label null unless the status is OK
 * @param valence NaN without a result, or if the model's classes have none
 * @param smoothedValence likewise; equal to the valence for a model that does not smooth
 */
public record ResultWindow(
    long firstSample,
    long endSample,
    String model,
    String status,
    @Nullable String label,
    Map<String, Double> probabilities,
    double valence,
    double smoothedValence) {

  static ResultWindow of(EmotionEvent emotion, @Nullable ValenceEvent valence) {
    double raw =
        valence == null ? Double.NaN : Objects.requireNonNullElse(valence.getValence(), Double.NaN);
    return new ResultWindow(
        emotion.getFirstSample(),
        emotion.getFirstSample() + emotion.getLength(),
        emotion.getModel(),
        emotion.getStatus(),
        emotion.getLabel(),
        emotion.getProbabilities(),
        raw,
        valence == null ? raw : Objects.requireNonNullElse(valence.getSmoothedValence(), raw));
  }

  public boolean isOk() {
    return WindowEvents.isOk(status) && label != null;
  }
}

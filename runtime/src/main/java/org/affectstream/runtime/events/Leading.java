package org.affectstream.runtime.events;

import java.util.Map;
import org.affectstream.core.model.Evidence;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.jspecify.annotations.Nullable;

/**
 * The values to show first: the smoothed ones, or the window's own if the model does not smooth.
 */
public final class Leading {
  private Leading() {}

  public static @Nullable String label(EmotionEvent event) {
    return event.getSmoothedLabel() != null ? event.getSmoothedLabel() : event.getLabel();
  }

  public static Map<String, Double> probabilities(EmotionEvent event) {
    return event.getSmoothedLabel() != null
        ? event.getSmoothedProbabilities()
        : event.getProbabilities();
  }

  public static @Nullable Double valence(ValenceEvent event) {
    return event.getSmoothedValence() != null ? event.getSmoothedValence() : event.getValence();
  }

  /**
   * Returns true if an event's {@code evidence} says that its model is not shown to beat chance.
   */
  public static boolean isUnproven(@Nullable String evidence) {
    return evidence != null && !evidence.equals(Evidence.ABOVE_CHANCE.name());
  }
}

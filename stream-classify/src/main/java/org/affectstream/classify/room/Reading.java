package org.affectstream.classify.room;

import java.util.List;
import java.util.Objects;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.jspecify.annotations.Nullable;

/**
 * What a room needs of one window's result.
 *
 * @param time of the window's first sample, in microseconds since 1970
 * @param label null if the window gave no result; empty if that is a number
 * @param labels all that the model can give
 */
record Reading(
    Reading.Key key,
    String headset,
    String participant,
    long time,
    @Nullable String label,
    List<String> labels,
    @Nullable Double valence,
    @Nullable String evidence) {

  /** Readings are summed up only with those of the same key. */
  record Key(String room, boolean simulated, String modelName) {}

  /** It takes the smoothed fields, and the plain ones from a model that does not smooth. */
  static Reading of(EmotionEvent emotion, @Nullable ValenceEvent valence) {
    String label =
        emotion.getSmoothedLabel() != null ? emotion.getSmoothedLabel() : emotion.getLabel();
    return new Reading(
        new Key(
            Objects.requireNonNull(emotion.getRoom()),
            emotion.getSimulated(),
            emotion.getModelName()),
        emotion.getHeadset(),
        emotion.getParticipant(),
        Times.micros(emotion.getTime()),
        WindowEvents.isOk(emotion.getStatus()) ? Objects.requireNonNullElse(label, "") : null,
        List.copyOf(emotion.getProbabilities().keySet()),
        valence == null ? null : smoothed(valence),
        emotion.getEvidence());
  }

  /** Since 1970. */
  long second() {
    return Math.floorDiv(time, 1_000_000);
  }

  private static @Nullable Double smoothed(ValenceEvent event) {
    return event.getSmoothedValence() != null ? event.getSmoothedValence() : event.getValence();
  }
}

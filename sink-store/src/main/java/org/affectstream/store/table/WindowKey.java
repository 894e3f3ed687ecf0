package org.affectstream.store.table;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * Which window of which series a result is about.
 *
 * @param series the headset, session, participant and model
 * @param time in microseconds since 1970; it tells apart two uses of one session id
 */
public record WindowKey(List<String> series, long firstSample, long time) {
  /** The columns that {@link #of} needs. */
  public static final Set<String> FIELDS =
      Set.of("headset", "session", "participant", "model", "firstSample", "time");

  /** Whether the topic's events are each about one window of one session. */
  public static boolean appliesTo(Topic<?> topic) {
    return !topic.equals(Topic.SAMPLES)
        && Stream.of("headset", "session", "participant", "firstSample", "time")
            .allMatch(name -> topic.schema().getField(name) != null);
  }

  public static WindowKey of(SpecificRecord event) {
    return new WindowKey(
        List.of(
            text(event, "headset"),
            text(event, "session"),
            text(event, "participant"),
            text(event, "model")),
        (Long) field(event, "firstSample"),
        Times.micros((Instant) field(event, "time")));
  }

  private static String text(SpecificRecord event, String name) {
    return String.valueOf(field(event, name));
  }

  private static Object field(SpecificRecord event, String name) {
    Schema.Field field = event.getSchema().getField(name);
    return field == null ? "" : event.get(field.pos());
  }
}

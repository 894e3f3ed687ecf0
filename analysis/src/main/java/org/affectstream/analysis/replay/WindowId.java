package org.affectstream.analysis.replay;

import java.time.Instant;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;

/**
 * Which result an event is.
 *
 * @param model empty for band energies
 */
record WindowId(Topic<?> topic, String session, String model, long firstSample) {
  static WindowId of(Topic<?> topic, SpecificRecord event) {
    String model = topic.equals(Topic.BANDS) ? "" : (String) field(event, "model");
    return new WindowId(
        topic,
        ((String) field(event, "session")).intern(),
        model.intern(),
        (Long) field(event, "firstSample"));
  }

  static Instant timeOf(SpecificRecord event) {
    return (Instant) field(event, "time");
  }

  static long endOf(SpecificRecord event) {
    return (Long) field(event, "firstSample") + (Integer) field(event, "length");
  }

  String describe() {
    return topic
        + " of session "
        + session
        + " at sample "
        + firstSample
        + (model.isEmpty() ? "" : ", model " + model);
  }

  private static Object field(SpecificRecord event, String name) {
    return event.get(event.getSchema().getField(name).pos());
  }
}

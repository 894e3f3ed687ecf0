package org.affectstream.producer.live;

import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Limits;
import org.affectstream.producer.send.Markers;
import org.jspecify.annotations.Nullable;

/** A live headset, where its signal comes from, and who wears it at first. */
public record Headset(String id, String participant, LiveSource source, @Nullable String room) {
  public Headset {
    Markers.checkHeadset(id);
    Limits.checkId("participant id", participant);
    if (room != null) {
      Limits.checkId("room's name", room);
    }
  }

  /** With no room of its own. */
  public Headset(String id, String participant, LiveSource source) {
    this(id, participant, source, null);
  }

  /** Starts each warning with the id of the headset that it is about. */
  public static Feedback named(String id, Feedback feedback) {
    return message -> feedback.warn(id + ": " + message);
  }
}

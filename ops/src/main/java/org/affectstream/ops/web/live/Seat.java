package org.affectstream.ops.web.live;

import org.affectstream.core.base.Limits;
import org.affectstream.ops.web.http.Replies;
import org.affectstream.producer.send.Markers;

/** A headset and who wears it. */
public record Seat(String headset, String participant) {
  public Seat {
    Markers.checkHeadset(Replies.required(headset, "'headset'"));
    participant =
        Limits.checkId("participant id", Replies.required(participant, "'participant'").strip());
  }
}

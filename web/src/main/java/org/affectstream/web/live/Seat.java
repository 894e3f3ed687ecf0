package org.affectstream.web.live;

import org.affectstream.core.base.Limits;
import org.affectstream.producer.send.Markers;
import org.affectstream.web.http.Replies;

/** A headset and who wears it. */
public record Seat(String headset, String participant) {
  public Seat {
    Markers.checkHeadset(Replies.required(headset, "'headset'"));
    participant =
        Limits.checkId("participant id", Replies.required(participant, "'participant'").strip());
  }
}

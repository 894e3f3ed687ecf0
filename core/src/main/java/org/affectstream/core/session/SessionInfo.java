package org.affectstream.core.session;

import org.affectstream.core.base.Limits;
import org.affectstream.core.signal.Layout;

/** One person's sitting with one headset. None of this changes while it lasts. */
public record SessionInfo(
    String headset, String session, String participant, boolean simulated, Layout layout) {
  public SessionInfo {
    Limits.checkId("headset id", headset);
    Limits.checkId("session id", session);
    Limits.checkId("participant id", participant);
  }
}

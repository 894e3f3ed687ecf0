package org.affectstream.core.session;

import org.affectstream.core.base.Limits;
import org.affectstream.core.signal.Layout;
import org.jspecify.annotations.Nullable;

/**
 * One person's sitting with one headset. None of this changes while it lasts.
 *
 * @param room whose audience the person belongs to; null for none
 */
public record SessionInfo(
    String headset,
    String session,
    String participant,
    boolean simulated,
    Layout layout,
    @Nullable String room) {
  public SessionInfo {
    Limits.checkId("headset id", headset);
    Limits.checkId("session id", session);
    Limits.checkId("participant id", participant);
    if (room != null) {
      Limits.checkId("room's name", room);
    }
  }

  /** In no room. */
  public SessionInfo(
      String headset, String session, String participant, boolean simulated, Layout layout) {
    this(headset, session, participant, simulated, layout, null);
  }

  /** Whether it is in that room; null stands for anywhere. */
  public boolean isIn(@Nullable String wanted) {
    return wanted == null || wanted.equals(room);
  }
}

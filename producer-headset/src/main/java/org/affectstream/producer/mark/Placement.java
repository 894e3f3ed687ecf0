package org.affectstream.producer.mark;

import java.util.List;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.schemas.avro.Marker;

/**
 * Where one marker goes.
 *
 * @param markers what to send in its place: itself if it reaches no session
 * @param sessions those that it is known to reach
 * @param warnings what its sender should be told; never empty unless it reaches a session
 */
public record Placement(
    Reach reach, List<Marker> markers, List<SessionInfo> sessions, List<String> warnings) {
  /** From the best outcome. */
  public enum Reach {
    /** It is in at least one session. */
    SESSION,
    /** Signal that arrives later, or that is in the archive, may hold it. */
    PERHAPS,
    /** Nothing has come from the headset in the last seconds. */
    UNHEARD,
    /** The headset's session does not hold it. */
    NONE
  }

  static Placement missed(Reach reach, Marker marker, String why) {
    return new Placement(reach, List.of(marker), List.of(), List.of(why));
  }
}

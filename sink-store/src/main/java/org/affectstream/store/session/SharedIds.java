package org.affectstream.store.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the ids that producers should have kept apart, and did not. */
public final class SharedIds {
  /** One session may begin a moment before the other's last chunk, by the clocks' jitter. */
  private static final Duration HANDOVER = Duration.ofSeconds(2);

  private SharedIds() {}

  /** A warning for each; the sessions are in the order of their starts. */
  public static List<String> among(List<ArchivedSession> sessions) {
    List<String> warnings = new ArrayList<>();
    Map<String, ArchivedSession> byId = new HashMap<>();
    Map<String, ArchivedSession> latestByHeadset = new HashMap<>();
    for (ArchivedSession session : sessions) {
      String headset = session.info().headset();
      ArchivedSession namesake = byId.put(session.name(), session);
      if (namesake != null) {
        warnings.add(
            namesake.info().headset().equals(headset)
                ? session
                    + " of headset "
                    + headset
                    + " was begun again at "
                    + session.start()
                    + "; choose between the two with --from or --to"
                : "headsets "
                    + namesake.info().headset()
                    + " and "
                    + headset
                    + " both used the id of "
                    + session
                    + "; choose between them with --headset");
      }
      ArchivedSession before = latestByHeadset.get(headset);
      if (before != null && overlap(before, session)) {
        warnings.add(
            "headset "
                + headset
                + " has "
                + before
                + " and "
                + session
                + " at the same time; if two producers sent them, give each its own headset id");
      }
      if (before == null || session.end().isAfter(before.end())) {
        latestByHeadset.put(headset, session);
      }
    }
    return warnings;
  }

  private static boolean overlap(ArchivedSession earlier, ArchivedSession later) {
    return !earlier.info().participant().equals(later.info().participant())
        && later.start().plus(HANDOVER).isBefore(earlier.end());
  }
}

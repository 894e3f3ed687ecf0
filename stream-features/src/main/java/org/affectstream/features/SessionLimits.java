package org.affectstream.features;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.runtime.session.SessionRule;
import org.affectstream.schemas.ClientSettings;

/**
 * What bounds the stage's state. One instance serves all partitions of a process.
 *
 * @param mostOpen sessions at once on one partition
 * @param mostBytes of signal held for all partitions together
 * @param partitions the stores that share those bytes
 */
record SessionLimits(SessionRule rule, int mostOpen, long mostBytes, Set<SessionStore> partitions) {
  /** The property that says how many open sessions one partition may hold. */
  static final String MOST_SESSIONS = "affect.sessions.per.partition";

  /** The property that says how much signal one instance of the stage may hold. */
  static final String MEGABYTES = "affect.state.megabytes";

  private static final double SHARE_OF_HEAP = 0.4;

  static SessionLimits of(ClientSettings settings) {
    int megabytes =
        (int) Math.min(1 << 20, SHARE_OF_HEAP * (Runtime.getRuntime().maxMemory() >> 20));
    return new SessionLimits(
        new SessionRule(settings),
        settings.positive(MOST_SESSIONS, 2500),
        (long) settings.positive(MEGABYTES, megabytes) << 20,
        ConcurrentHashMap.newKeySet());
  }

  /** How often silence is checked, and a session's sign of life stored. */
  Duration checkEvery() {
    return rule.silence().dividedBy(24);
  }

  /** A partition may use the bytes that others leave, and always its own even share. */
  boolean isOverfull(SessionStore partition) {
    return partition.bytes() > mostBytes / Math.max(1, partitions.size())
        && partitions.stream().mapToLong(SessionStore::bytes).sum() > mostBytes;
  }
}

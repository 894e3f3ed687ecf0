package org.affectstream.features;

import java.time.Duration;

/**
 * What bounds a partition's state.
 *
 * @param mostOpen sessions at once
 * @param silence after which a session is forgotten; longer than a producer's spool can bridge
 */
record SessionLimits(int mostOpen, Duration silence) {
  /** How often silence is checked, and a session's sign of life stored. */
  Duration checkEvery() {
    return silence.dividedBy(24);
  }
}

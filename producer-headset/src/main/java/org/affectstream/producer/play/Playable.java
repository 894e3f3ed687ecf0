package org.affectstream.producer.play;

import org.jspecify.annotations.Nullable;

/**
 * A headset whose signal can be had ahead of time: a file, a study's participant, the simulator.
 */
public interface Playable {
  String headset();

  /** The next session, or null when there is no more. */
  @Nullable Take nextTake();

  /** What to play when a new session is asked for; null to go on with the same signal. */
  default @Nullable Take takeFor(String participant) {
    return null;
  }
}

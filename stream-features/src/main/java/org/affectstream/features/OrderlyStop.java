package org.affectstream.features;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** Has the stage's threads store their unsaved chunks, since a stop may outlast the retention. */
final class OrderlyStop {
  /** After this, the stop is like a crash: the next start reads the chunks again. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private static final Duration POLL = Duration.ofMillis(10);

  private final Set<UnsavedChunks> awaited = ConcurrentHashMap.newKeySet();
  private volatile boolean requested;

  /** Returns when all is in the store, to be committed as the stage closes. */
  void request() {
    requested = true;
    long started = System.nanoTime();
    while (!awaited.isEmpty() && System.nanoTime() - started < PATIENCE.toNanos()) {
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  boolean isRequested() {
    return requested;
  }

  void waitFor(UnsavedChunks partition) {
    awaited.add(partition);
  }

  void doNotWaitFor(UnsavedChunks partition) {
    awaited.remove(partition);
  }
}

package org.affectstream.store.sink;

import java.time.Duration;

/** A time to come, which rings once. */
final class Alarm {
  private boolean set;
  private long dueNanos;

  void set(Duration fromNow) {
    set = true;
    dueNanos = System.nanoTime() + fromNow.toNanos();
  }

  void setUnlessSet(Duration fromNow) {
    if (!set) {
      set(fromNow);
    }
  }

  boolean isWaiting() {
    return set && System.nanoTime() - dueNanos < 0;
  }

  boolean rings() {
    boolean due = set && !isWaiting();
    set &= !due;
    return due;
  }
}

package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.affectstream.core.base.Feedback;

/** Passes each warning on once, and keeps them for the result. */
final class Warnings implements Feedback {
  private final Feedback next;
  private final Set<String> given = new ConcurrentSkipListSet<>();

  Warnings(Feedback next) {
    this.next = next;
  }

  @Override
  public void warn(String message) {
    if (given.add(message)) {
      next.warn(message);
    }
  }

  @Override
  public void progress(String task, long done, long total) {
    next.progress(task, done, total);
  }

  /** Sorted, since threads give them in any order. */
  List<String> all() {
    return List.copyOf(given);
  }
}

package org.affectstream.web.experiment;

import io.javalin.http.ConflictResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which runs are on a display now. Such a run keeps its seats and its people to itself; one that is
 * paused, held or closed lets go of them. Displays report each second, so nothing needs storing.
 */
final class Displays {
  private static final Duration LEASE = Duration.ofSeconds(10);

  private record Lease(String display, Instant until) {}

  private final RunStore store;
  private final Map<String, Lease> byRun = new HashMap<>();

  Displays(RunStore store) {
    this.store = store;
  }

  /** Refuses if another display leads this run, or another run that needs the same. */
  synchronized void lead(Run run, String display) {
    if (!isGoing(run)) {
      return;
    }
    if (isLed(run) && !byRun.getOrDefault(run.id, lease(display)).display().equals(display)) {
      throw new ConflictResponse(
          "this run is open on another display; close or pause it there, and try again");
    }
    checkFree(run);
    byRun.put(run.id, lease(display));
  }

  /** Refuses if a run on a display has one of this run's headsets or people. */
  synchronized void checkFree(Run run) {
    byRun.values().removeIf(lease -> lease.until().isBefore(Instant.now()));
    for (String id : List.copyOf(byRun.keySet())) {
      if (!id.equals(run.id)) {
        store.find(id).filter(Displays::isGoing).ifPresent(other -> checkApart(run, other));
      }
    }
  }

  /** Its display lets go, so that the next need not wait. */
  synchronized void release(String id) {
    byRun.remove(id);
  }

  synchronized boolean isLed(Run run) {
    Lease lease = byRun.get(run.id);
    return lease != null && lease.until().isAfter(Instant.now()) && isGoing(run);
  }

  private static void checkApart(Run run, Run other) {
    for (Sitter wanted : run.present()) {
      for (Sitter busy : other.present()) {
        if (wanted.headset.equals(busy.headset)
            || wanted.participant.equalsIgnoreCase(busy.participant)) {
          throw new ConflictResponse(
              "the headset '"
                  + busy.headset
                  + "' is in use: "
                  + busy.participant
                  + " is in a run on another display. Pause or stop that run first");
        }
      }
    }
  }

  private static boolean isGoing(Run run) {
    return run.state() == Run.State.READY || run.state() == Run.State.RUNNING;
  }

  private static Lease lease(String display) {
    return new Lease(display, Instant.now().plus(LEASE));
  }
}

package org.affectstream.web.experiment;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.web.live.HeadsetState;
import org.affectstream.web.live.MarkerDesk;
import org.affectstream.web.live.PastBands;
import org.affectstream.web.live.Wall;

/** What a run does with the broker and the headsets. No lock is held while either is waited for. */
final class Runs {
  private static final long LOOK_AGAIN_MILLIS = 200;

  /** A window that covers a take's start may be sent before it, if the clocks differ a little. */
  private static final Duration MARGIN = Duration.ofSeconds(5);

  /** Signal that a producer holds back for longer is no longer waited for. */
  private static final Duration LATEST_SIGNAL = Duration.ofHours(1);

  /** How long the results of a take's last second usually need. */
  private static final Duration RESULTS_PATIENCE = Duration.ofSeconds(10);

  private final ClientSettings settings;
  private final RunStore store;
  private final Wall wall;
  private final MarkerDesk desk;
  private final SeatCheck check;

  Runs(ClientSettings settings, RunStore store, Wall wall, MarkerDesk desk) {
    this.settings = settings;
    this.store = store;
    this.wall = wall;
    this.desk = desk;
    check = new SeatCheck(wall);
  }

  /** Stores the change, and returns once the broker has every marker of the run. */
  Run change(String id, Consumer<Run> change) throws InterruptedException {
    Run run = store.update(id, change);
    List<Marker> markers = RunMarking.unsent(run);
    if (markers.isEmpty()) {
      return run;
    }
    desk.send(markers);
    return store.update(
        id,
        latest ->
            latest.seats.forEach(
                sitter ->
                    sitter.unsent.removeIf(one -> markers.contains(one.toMarker(sitter.headset)))));
  }

  /** A model's baseline is the start of a session, so the rest must open one. */
  Run openSessions(String id) throws InterruptedException {
    Run run = store.read(id);
    if (run.rested || run.over()) {
      return run;
    }
    for (Sitter sitter : run.present()) {
      if (run.questionnaire != null && sitter.answers == null) {
        throw new InputException(sitter.participant + " has not answered the questionnaire");
      }
    }
    List<SessionInfo> begun =
        desk.startSessions(
            run.present().stream()
                .collect(Collectors.toMap(sitter -> sitter.headset, sitter -> sitter.participant)));
    long now = Times.micros(Instant.now());
    return store.update(
        id,
        latest ->
            begun.forEach(
                session -> {
                  Sitter sitter = latest.seat(session.headset());
                  sitter.session = session.session();
                  sitter.sessionBegan = now;
                }));
  }

  /** Looks at every seat before a trial or a rest, and holds the run if one is not fit. */
  Run check(String id) throws InterruptedException {
    Instant asked = Instant.now();
    review(id);
    while (true) {
      Run run = store.read(id);
      if (run.over() || run.paused || run.state() == Run.State.HELD) {
        return run;
      }
      Map<String, SeatCheck.Trouble> troubles = new HashMap<>();
      for (Sitter sitter : run.present()) {
        check.before(run, sitter).ifPresent(trouble -> troubles.put(sitter.headset, trouble));
      }
      if (troubles.isEmpty()) {
        return run;
      }
      Instant now = Instant.now();
      if (troubles.values().stream().anyMatch(one -> !asked.plus(one.grace()).isAfter(now))) {
        return store.update(
            id,
            latest -> troubles.forEach((headset, one) -> latest.seat(headset).held = one.reason()));
      }
      Thread.sleep(LOOK_AGAIN_MILLIS);
    }
  }

  /** Sends what a killed server left unsent, and gives the last take's results time to come. */
  Run settle(String id) throws InterruptedException {
    change(id, run -> {});
    Run run = review(id);
    Instant deadline = Times.instant(run.lastEnd).plus(RESULTS_PATIENCE);
    while (awaited(run).findAny().isPresent() && Instant.now().isBefore(deadline)) {
      Thread.sleep(2 * LOOK_AGAIN_MILLIS);
      run = review(id);
    }
    return run;
  }

  /** Judges the takes whose results were still to come. */
  private Run review(String id) {
    Run run = store.read(id);
    List<Take> awaited = awaited(run).sorted(Comparator.comparing(Take::startTime)).toList();
    if (awaited.isEmpty()) {
      return run;
    }
    // These are noted first, so that all their windows are in the topic when it is read.
    Set<String> ended =
        run.seats.stream()
            .flatMap(sitter -> wall.state(sitter.headset).stream())
            .filter(state -> state.state() == HeadsetState.Condition.ENDED)
            .map(HeadsetState::session)
            .collect(Collectors.toSet());
    Instant now = Instant.now();
    Map<String, List<BandsEvent>> windows =
        PastBands.of(
            settings,
            run.seats.stream().map(sitter -> sitter.headset).collect(Collectors.toSet()),
            awaited.get(0).startTime().minus(MARGIN),
            awaited.get(awaited.size() - 1).endTime().plus(LATEST_SIGNAL));
    long firstStart = awaited.get(0).start;
    return store.update(
        id,
        latest -> {
          for (Sitter sitter : latest.seats) {
            for (Take take : sitter.takes) {
              if (take.signal == Take.Signal.AWAITED && take.start >= firstStart) {
                SignalReview.judge(
                    take,
                    sitter,
                    Optional.ofNullable(windows.get(sitter.headset)).orElse(List.of()),
                    ended.contains(take.session)
                        || take.endTime().plus(LATEST_SIGNAL).isBefore(now));
              }
            }
          }
        });
  }

  private static Stream<Take> awaited(Run run) {
    return run.seats.stream()
        .flatMap(sitter -> sitter.takes.stream())
        .filter(take -> take.signal == Take.Signal.AWAITED);
  }
}

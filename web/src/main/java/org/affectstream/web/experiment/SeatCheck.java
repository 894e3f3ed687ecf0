package org.affectstream.web.experiment;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.schemas.Times;
import org.affectstream.web.live.HeadsetState;
import org.affectstream.web.live.Wall;

/** Says whether a seat is fit for the next trial: the right person, with good signal. */
final class SeatCheck {
  /** Long enough for the wall to fill after a restart, or for a touched electrode to settle. */
  private static final Duration SIGNAL_GRACE = Duration.ofSeconds(8);

  private static final Duration FIRST_WINDOW_GRACE = Duration.ofSeconds(30);

  /** After so long a break, a baseline is old, and anyone may be in the chair. */
  private static final Duration LONGEST_BREAK = Duration.ofMinutes(10);

  /**
   * @param reason names no other person, so it may be stored
   * @param grace how long to wait for it to pass by itself
   */
  record Trouble(String reason, Duration grace) {}

  private final Wall wall;

  SeatCheck(Wall wall) {
    this.wall = wall;
  }

  /** Before the rest, whose start opens a new session, only the signal counts. */
  Optional<Trouble> before(Run run, Sitter sitter) {
    Optional<Trouble> signal = signal(sitter).map(why -> new Trouble(why, SIGNAL_GRACE));
    return run.rested ? identity(sitter).or(() -> signal).or(() -> baseline(run, sitter)) : signal;
  }

  /** What is wrong with the headset's signal at this moment, whoever wears it. */
  Optional<String> signal(Sitter sitter) {
    HeadsetState state = wall.state(sitter.headset).orElse(null);
    if (state == null) {
      return Optional.of("Nothing comes from the headset");
    }
    if (!state.state().current()) {
      return Optional.of(
          state.state() == HeadsetState.Condition.ENDED
              ? "The headset's session has ended, and no other has begun"
              : state.message());
    }
    if (wall.ownCalendar(sitter.headset).isPresent()) {
      return Optional.of("The headset's signal is not dated now; is it a file being played?");
    }
    List<String> loose = looseSites(sitter);
    return loose.isEmpty()
        ? Optional.empty()
        : Optional.of("Loose, flat or saturated: " + String.join(", ", loose));
  }

  /** Those that have not been given up. */
  List<String> looseSites(Sitter sitter) {
    return wall.state(sitter.headset).stream()
        .flatMap(
            state ->
                IntStream.range(0, state.quality().size())
                    .filter(site -> HeadsetState.isFault(state.quality().get(site)))
                    .mapToObj(state.sites()::get))
        .filter(site -> !sitter.sitesGivenUp.contains(site))
        .toList();
  }

  /** The other person whose session the headset is sending. */
  Optional<String> stranger(Sitter sitter) {
    return wall.state(sitter.headset)
        .filter(state -> state.state().current())
        .map(HeadsetState::participant)
        .filter(wearer -> !wearer.equals(sitter.participant));
  }

  private Optional<Trouble> identity(Sitter sitter) {
    return wall.state(sitter.headset)
        .filter(state -> state.state().current() && !state.session().equals(sitter.session))
        .map(
            state -> {
              // The wall shows the session before until the new one has filled a window of 2 s.
              Instant began = Times.instant(sitter.sessionBegan);
              Instant windowStart = Instant.parse(state.time()).minusSeconds(2);
              if (windowStart.isBefore(began)) {
                return new Trouble("The new session has given no signal", FIRST_WINDOW_GRACE);
              }
              return new Trouble(
                  state.participant().equals(sitter.participant)
                      ? "The headset has begun another session, as when its producer is restarted"
                      : "The headset is now recording someone else",
                  Duration.ZERO);
            });
  }

  private static Optional<Trouble> baseline(Run run, Sitter sitter) {
    Duration idle = Duration.between(Times.instant(run.lastEnd), Instant.now());
    if (idle.minusSeconds((long) run.procedure.ratingSeconds()).compareTo(LONGEST_BREAK) > 0) {
      return Optional.of(
          new Trouble("The run has stood still for " + idle.toMinutes() + " min", Duration.ZERO));
    }
    return sitter
        .take(Take.REST)
        .filter(Take::failed)
        .map(rest -> new Trouble("The baseline has too little usable EEG", Duration.ZERO));
  }
}

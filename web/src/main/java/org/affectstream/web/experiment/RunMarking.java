package org.affectstream.web.experiment;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.live.HeadsetState;
import org.affectstream.web.live.MarkerDesk;
import org.affectstream.web.live.Wall;

/**
 * Turns the steps that a display reports into takes and markers, each in its person's own session.
 * A step that is reported twice counts once.
 */
final class RunMarking {
  /** A display changes only between frames, so a showing may end up to about three frames early. */
  private static final double FRAME_SLACK_SECONDS = 0.05;

  /** Further from the latest window, a device's drift would show in a sample counted from it. */
  private static final Duration NEAR = Duration.ofSeconds(8);

  private final Wall wall;

  RunMarking(Wall wall) {
    this.wall = wall;
  }

  void rest(Run run, Instant start, Instant end) {
    if (run.rested || run.over()) {
      return;
    }
    for (Sitter sitter : run.present()) {
      String session = sessionOf(sitter);
      if (run.procedure.baselineSeconds() > 0) {
        double seconds = seconds(start, end, run.procedure.baselineSeconds());
        sitter.takes.add(Take.of(Take.REST, session, start, seconds));
        // Drift does a rest no harm, and counted in samples, 30 s are 30 whole seconds.
        Long sample =
            sampleAt(sitter.headset, session, start, Duration.between(start, end).plus(NEAR))
                .map(found -> Math.max(0, found))
                .orElse(null);
        mark(
            sitter,
            session,
            MarkerKind.TRIAL,
            start,
            marker ->
                marker
                    .setSample(sample)
                    .setTrial(run.trialId(Take.REST))
                    .setLabel(Trial.BASELINE)
                    .setDuration(seconds));
      }
    }
    run.rested = true;
    run.lastEnd = Times.micros(end);
  }

  /** Every showing leaves its mark, also one that is cut short and repeated. */
  void onset(Run run, int position, Instant frame) {
    Step step = run.step(position);
    if (isNext(run, position)) {
      for (Sitter sitter : run.present()) {
        mark(
            sitter,
            sessionOf(sitter),
            MarkerKind.STIMULUS,
            frame,
            marker ->
                marker
                    .setTrial(run.trialId(position))
                    .setText(step.stimulus())
                    .setValence(2 * step.norm() - 1));
      }
    }
  }

  /** The trial is marked only when it is whole, so a reload leaves no half of one. */
  void offset(Run run, int position, Instant start, Instant end) {
    Step step = run.step(position);
    if (!isNext(run, position)) {
      return;
    }
    double seconds = seconds(start, end, run.procedure.stimulusSeconds());
    for (Sitter sitter : run.present()) {
      if (step.isFor(sitter.headset)) {
        sitter.takes.add(Take.of(position, sessionOf(sitter), start, seconds));
        mark(
            sitter,
            sessionOf(sitter),
            MarkerKind.TRIAL,
            start,
            marker ->
                marker
                    .setTrial(run.trialId(position))
                    .setText(step.stimulus())
                    .setLabel(step.label())
                    .setValence(step.positive() ? 1.0 : -1.0)
                    .setDuration(seconds));
      }
    }
    run.lastEnd = Times.micros(end);
    run.advance();
  }

  /**
   * @param ratings empty if the time ran out
   */
  void rate(Run run, Sitter sitter, int position, Map<String, Double> ratings, Instant time) {
    Take take =
        sitter
            .take(position)
            .filter(unused -> position != Take.REST)
            .orElseThrow(() -> new InputException("trial " + position + " has not been shown"));
    run.procedure.checkRatings(ratings);
    if (take.ratings != null) {
      return;
    }
    take.ratings = Map.copyOf(ratings);
    if (!ratings.isEmpty()) {
      mark(
          sitter,
          take.session,
          MarkerKind.RATING,
          time.isBefore(take.endTime()) ? take.endTime() : time,
          marker ->
              marker
                  .setTrial(run.trialId(position))
                  .setRatings(ratings)
                  .setRatingScale(run.procedure.scale()));
    }
  }

  /** A program that opened no session through the run may use the person's running one. */
  private String sessionOf(Sitter sitter) {
    if (sitter.session == null) {
      sitter.session =
          wall.state(sitter.headset)
              .filter(state -> state.participant().equals(sitter.participant))
              .map(HeadsetState::session)
              .orElseThrow(
                  () ->
                      new InputException(
                          "no session of " + sitter.participant + " runs on " + sitter.headset));
    }
    return sitter.session;
  }

  private void mark(
      Sitter sitter,
      String session,
      MarkerKind kind,
      Instant time,
      UnaryOperator<Marker.Builder> details) {
    Marker.Builder marker =
        MarkerDesk.marker(sitter.headset, kind, time)
            .setSession(session)
            .setSample(sampleAt(sitter.headset, session, time, NEAR).orElse(null));
    Unsent unsent = Unsent.of(details.apply(marker).build());
    if (!sitter.unsent.contains(unsent)) {
      sitter.unsent.add(unsent);
    }
  }

  /** Where this is not known, the archive finds the sample by the time. */
  private Optional<Long> sampleAt(String headset, String session, Instant time, Duration near) {
    return wall.state(headset)
        .filter(state -> state.session().equals(session))
        .flatMap(
            state -> {
              Duration after = Duration.between(Instant.parse(state.time()), time);
              return after.abs().compareTo(near) > 0
                  ? Optional.empty()
                  : Optional.of(
                      Math.round((state.sessionSeconds() + after.toNanos() / 1e9) * state.rate()));
            });
  }

  private static boolean isNext(Run run, int position) {
    if (position < run.shown) {
      return false;
    }
    if (position > run.shown || !run.rested) {
      throw new InputException("trial " + position + " is not due yet");
    }
    return true;
  }

  /** A showing that is a frame short of its planned length has that length: 2 s stay a window. */
  private static double seconds(Instant start, Instant end, double planned) {
    if (!end.isAfter(start)) {
      throw new InputException("the end must come after the start");
    }
    double seconds = Duration.between(start, end).toNanos() / 1e9;
    return seconds < planned && seconds >= planned - FRAME_SLACK_SECONDS ? planned : seconds;
  }

  static List<Marker> unsent(Run run) {
    return run.seats.stream()
        .flatMap(sitter -> sitter.unsent.stream().map(one -> one.toMarker(sitter.headset)))
        .toList();
  }
}

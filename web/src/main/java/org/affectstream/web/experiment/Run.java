package org.affectstream.web.experiment;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.live.MarkerDesk;
import org.affectstream.web.live.Seat;
import org.jspecify.annotations.Nullable;

/**
 * One sitting of the experiment. The page shows it and reports each step; the run turns the steps
 * into markers, and remembers them so that a reloaded page goes on. A step that is reported twice
 * counts once.
 */
final class Run {
  /** How the ids of the experiment's trials start. */
  static final String TRIAL_PREFIX = "experiment-";

  /**
   * @param rested whether the baseline is over
   * @param shown how many trials have been shown to their end
   * @param ratingSecondsLeft for the latest of those
   */
  record Progress(
      String id,
      long seed,
      Procedure procedure,
      boolean placeholders,
      int trials,
      boolean rested,
      int shown,
      double ratingSecondsLeft,
      List<SeatProgress> seats) {}

  /**
   * @param rated whether this person has answered the latest trial
   * @param agreement null until all trials have been shown, so that no norm is seen before
   */
  record SeatProgress(
      String headset, String participant, boolean rated, @Nullable Agreement agreement) {}

  private record Answer(String headset, int trial) {}

  private final String id = UUID.randomUUID().toString();
  private final Experiment experiment;
  private final List<Seat> seats;
  private final long seed;
  private final List<Stimulus> trials;
  private final MarkerDesk desk;
  private final Map<Answer, Map<String, Double>> answers = new HashMap<>();
  private boolean rested;
  private int shown;
  private Instant lastEnd = Instant.EPOCH;
  private Instant lastStart = Instant.EPOCH;

  Run(Experiment experiment, List<Seat> seats, long seed, MarkerDesk desk) {
    this.experiment = experiment;
    this.seats = List.copyOf(seats);
    this.seed = seed;
    this.desk = desk;
    trials = experiment.trials(seed);
  }

  String id() {
    return id;
  }

  Stimulus stimulus(int trial) {
    if (trial < 0 || trial >= trials.size()) {
      throw new InputException(
          "the trials are numbered from 0 to " + (trials.size() - 1) + ", got " + trial);
    }
    return trials.get(trial);
  }

  Seat seat(String headset) {
    return seats.stream()
        .filter(seat -> seat.headset().equals(headset))
        .findFirst()
        .orElseThrow(
            () -> new InputException("the headset '" + headset + "' takes no part in this run"));
  }

  /** A model's baseline is the start of a session, so the rest must open one. */
  synchronized void startSessions() throws InterruptedException {
    if (!rested) {
      desk.startSessions(
          seats.stream().collect(Collectors.toMap(Seat::headset, Seat::participant)));
    }
  }

  synchronized void rest(Instant start, Instant end) throws InterruptedException {
    if (!rested && experiment.procedure().baselineSeconds() > 0) {
      markAll(
          MarkerKind.TRIAL,
          start,
          marker ->
              marker
                  .setTrial(TRIAL_PREFIX + id + "-rest")
                  .setLabel(Trial.BASELINE)
                  .setDuration(seconds(start, end)));
    }
    rested = true;
  }

  /** Every showing leaves its mark, also one that is cut short and repeated. */
  synchronized void onset(int trial, Instant frame) throws InterruptedException {
    Stimulus stimulus = stimulus(trial);
    if (isNext(trial)) {
      markAll(
          MarkerKind.STIMULUS,
          frame,
          marker ->
              marker
                  .setTrial(trialId(trial))
                  .setText(stimulus.name())
                  .setValence(2 * experiment.normScale().share(stimulus.norm()) - 1));
    }
  }

  /** The trial is marked only when it is whole, so a reload leaves no half of one. */
  synchronized void offset(int trial, Instant start, Instant end) throws InterruptedException {
    Stimulus stimulus = stimulus(trial);
    if (isNext(trial)) {
      markAll(
          MarkerKind.TRIAL,
          start,
          marker ->
              marker
                  .setTrial(trialId(trial))
                  .setText(stimulus.name())
                  .setLabel(stimulus.label())
                  .setValence(stimulus.positive() ? 1.0 : -1.0)
                  .setDuration(seconds(start, end)));
      shown++;
      lastStart = start;
      lastEnd = end;
    }
  }

  /**
   * @param ratings empty if the time ran out
   */
  synchronized void rate(int trial, String headset, Map<String, Double> ratings, Instant time)
      throws InterruptedException {
    Procedure procedure = experiment.procedure();
    if (trial < 0 || trial >= shown) {
      throw new InputException("trial " + trial + " has not been shown");
    }
    ratings.forEach(
        (name, rating) -> {
          if (!procedure.ratings().contains(name)
              || rating == null
              || !(rating >= 1 && rating <= procedure.scale())) {
            throw new InputException(
                "ratings are of "
                    + procedure.ratings()
                    + ", from 1 to "
                    + procedure.scale()
                    + "; got "
                    + name
                    + " "
                    + rating);
          }
        });
    Answer answer = new Answer(seat(headset).headset(), trial);
    if (!answers.containsKey(answer) && !ratings.isEmpty()) {
      desk.send(
          List.of(
              MarkerDesk.marker(headset, MarkerKind.RATING, time)
                  .setTrial(trialId(trial))
                  .setRatings(ratings)
                  .setRatingScale(procedure.scale())
                  .build()));
    }
    answers.putIfAbsent(answer, Map.copyOf(ratings));
  }

  synchronized Progress progress(Instant now) {
    double left =
        experiment.procedure().ratingSeconds() - Duration.between(lastEnd, now).toMillis() / 1000.0;
    return new Progress(
        id,
        seed,
        experiment.procedure(),
        experiment.hasPlaceholders(),
        trials.size(),
        rested,
        shown,
        Math.max(0, left),
        seats.stream()
            .map(
                seat ->
                    new SeatProgress(
                        seat.headset(),
                        seat.participant(),
                        answers.containsKey(new Answer(seat.headset(), shown - 1)),
                        shown == trials.size() ? agreement(seat) : null))
            .toList());
  }

  /** What the archive must hold before this person's model is trained. */
  synchronized PersonalTraining.Order trainingOrder(String headset) {
    if (shown < trials.size()) {
      throw new InputException(
          "only " + shown + " of the " + trials.size() + " trials have been shown");
    }
    return new PersonalTraining.Order(
        seat(headset),
        trialId(shown - 1),
        lastStart,
        lastEnd,
        experiment.procedure().baselineSeconds() >= BaselineSearch.SECONDS_NEEDED);
  }

  private Agreement agreement(Seat seat) {
    List<Agreement.Pair> pairs = new ArrayList<>();
    for (int trial = 0; trial < trials.size(); trial++) {
      Double rating =
          answers.getOrDefault(new Answer(seat.headset(), trial), Map.of()).get(Procedure.VALENCE);
      if (rating != null) {
        Stimulus stimulus = trials.get(trial);
        pairs.add(
            new Agreement.Pair(
                stimulus.name(),
                1
                    + (experiment.procedure().scale() - 1)
                        * experiment.normScale().share(stimulus.norm()),
                rating));
      }
    }
    return Agreement.of(pairs);
  }

  private boolean isNext(int trial) {
    if (trial > shown || !rested) {
      throw new InputException("trial " + trial + " is not due yet");
    }
    return trial == shown;
  }

  private void markAll(MarkerKind kind, Instant time, UnaryOperator<Marker.Builder> details)
      throws InterruptedException {
    desk.send(
        seats.stream()
            .map(seat -> details.apply(MarkerDesk.marker(seat.headset(), kind, time)).build())
            .toList());
  }

  private String trialId(int trial) {
    return TRIAL_PREFIX + id + "-" + (trial + 1);
  }

  private static double seconds(Instant start, Instant end) {
    if (!end.isAfter(start)) {
      throw new InputException("the end must come after the start");
    }
    return Duration.between(start, end).toNanos() / 1e9;
  }
}

package org.affectstream.web.experiment;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/**
 * A run as the API gives it. {@code openapi.json} describes the fields that programs may rely on.
 *
 * @param led whether a display has it open
 * @param trials how many there are in the order, repeats included
 * @param shown the position of the next trial
 * @param latest the position of the trial that was shown last; -1 before the first
 * @param ratingSecondsLeft for that one
 * @param next the file or the name of the next stimulus
 */
record RunView(
    String id,
    String created,
    Run.State state,
    boolean led,
    long seed,
    Procedure procedure,
    boolean placeholders,
    List<String> instructions,
    @Nullable Questionnaire questionnaire,
    int trials,
    boolean rested,
    int shown,
    int done,
    int latest,
    double ratingSecondsLeft,
    @Nullable String next,
    List<String> skipped,
    List<SeatView> seats) {

  /**
   * @param rated whether this person has answered the latest trial, or need not
   * @param score of the questionnaire; null until it is answered
   * @param trouble what is wrong with the signal now; null if nothing is, or the run is not held
   * @param stranger whom the headset is recording now, while the run is held
   * @param saved how many of their trials the broker has, with usable EEG
   * @param unusable the stimuli whose trials have no usable EEG
   * @param results empty until the run is over, so that no norm is seen before
   */
  record SeatView(
      String headset,
      String participant,
      String code,
      boolean joined,
      boolean rated,
      @Nullable List<Integer> answers,
      @Nullable Double score,
      Sitter.@Nullable Out out,
      @Nullable String held,
      @Nullable String trouble,
      @Nullable String stranger,
      List<String> looseSites,
      List<String> sitesGivenUp,
      int saved,
      List<String> unusable,
      List<Result> results,
      @Nullable Agreement agreement,
      @Nullable String model) {}

  /**
   * @param norm on the rating scale
   */
  record Result(
      String stimulus,
      String label,
      double norm,
      Map<String, Double> ratings,
      Take.Signal signal) {}

  /** A line of the list of runs. */
  record Line(
      String id,
      String created,
      Run.State state,
      boolean led,
      boolean placeholders,
      int trials,
      int done,
      List<String> participants,
      List<String> headsets) {
    static Line of(Run run, boolean led) {
      return new Line(
          run.id,
          Times.instant(run.created).toString(),
          run.state(),
          led,
          run.placeholders,
          run.steps.size(),
          run.done(),
          run.seats.stream().map(sitter -> sitter.participant).toList(),
          run.seats.stream().map(sitter -> sitter.headset).toList());
    }
  }

  static RunView of(Run run, boolean led, SeatCheck check) {
    Step next = run.over() ? null : run.step(run.shown);
    return new RunView(
        run.id,
        Times.instant(run.created).toString(),
        run.state(),
        led,
        run.seed,
        run.procedure,
        run.placeholders,
        run.instructions,
        run.questionnaire,
        run.steps.size(),
        run.rested,
        run.shown,
        run.done(),
        run.latest(),
        ratingSecondsLeft(run),
        next == null ? null : Objects.requireNonNullElse(next.file(), next.stimulus()),
        run.steps.stream().filter(Step::skipped).map(Step::stimulus).toList(),
        run.seats.stream().map(sitter -> seat(run, sitter, check)).toList());
  }

  static double ratingSecondsLeft(Run run) {
    return run.seats.stream()
        .flatMap(sitter -> latestTake(run, sitter).stream())
        .findFirst()
        .map(take -> Duration.between(take.endTime(), Instant.now()).toMillis() / 1000.0)
        .map(past -> Math.max(0, run.procedure.ratingSeconds() - past))
        .orElse(0.0);
  }

  static boolean owesRating(Run run, Sitter sitter) {
    return latestTake(run, sitter).filter(take -> take.ratings == null).isPresent();
  }

  private static Optional<Take> latestTake(Run run, Sitter sitter) {
    return run.latest() < 0 ? Optional.empty() : sitter.take(run.latest());
  }

  private static SeatView seat(Run run, Sitter sitter, SeatCheck check) {
    List<Result> results = new ArrayList<>();
    List<String> unusable = new ArrayList<>();
    int saved = 0;
    for (Take take : run.bestTakes(sitter).values()) {
      Step step = run.step(take.position);
      results.add(
          new Result(
              step.stimulus(),
              step.label(),
              1 + (run.procedure.scale() - 1) * step.norm(),
              Objects.requireNonNullElse(take.ratings, Map.of()),
              take.signal));
      String trial = run.trialId(take.position);
      if (take.failed() || (run.over() && take.signal == Take.Signal.AWAITED)) {
        unusable.add(step.stimulus());
      } else if (take.signal == Take.Signal.USABLE
          && sitter.unsent.stream().noneMatch(marker -> trial.equals(marker.trial()))) {
        saved++;
      }
    }
    boolean held = run.state() == Run.State.HELD && sitter.out == null;
    return new SeatView(
        sitter.headset,
        sitter.participant,
        sitter.code,
        sitter.device != null,
        run.latest() >= 0 && !owesRating(run, sitter),
        sitter.answers,
        sitter.answers == null || run.questionnaire == null
            ? null
            : Double.valueOf(run.questionnaire.score(sitter.answers)),
        sitter.out,
        held ? sitter.held : null,
        held ? check.signal(sitter).orElse(null) : null,
        held ? check.stranger(sitter).orElse(null) : null,
        held ? check.looseSites(sitter) : List.of(),
        sitter.sitesGivenUp,
        saved,
        unusable,
        run.over() ? results : List.of(),
        run.over() ? agreement(results) : null,
        sitter.model);
  }

  private static Agreement agreement(List<Result> results) {
    List<Agreement.Pair> pairs = new ArrayList<>();
    for (Result result : results) {
      Double rating = result.ratings().get(Procedure.VALENCE);
      if (rating != null) {
        pairs.add(new Agreement.Pair(result.stimulus(), result.norm(), rating));
      }
    }
    return Agreement.of(pairs);
  }
}

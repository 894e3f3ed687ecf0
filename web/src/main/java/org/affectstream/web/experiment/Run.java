package org.affectstream.web.experiment;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.Times;
import org.affectstream.web.live.Seat;
import org.jspecify.annotations.Nullable;

/**
 * One sitting of the experiment, as its file holds it: what is to be shown, to whom, and how far it
 * has got. It copies what it needs of the experiment's file, which may be edited later.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class Run {
  static final int FORMAT = 1;

  /** How the ids of the experiment's trials start. */
  static final String TRIAL_PREFIX = "experiment-";

  private static final int MOST_STEPS = 5000;

  enum State {
    READY,
    RUNNING,
    PAUSED,
    /** A seat is not fit for the next trial, and the researcher has to act. */
    HELD,
    STOPPED,
    FINISHED
  }

  int format = FORMAT;
  String id = "";

  /** Microseconds since 1970. */
  long created;

  long seed;
  Procedure procedure = new ExperimentFile().procedure();
  boolean placeholders;
  List<String> instructions = List.of();
  @Nullable Questionnaire questionnaire;
  List<Step> steps = new ArrayList<>();
  List<Sitter> seats = new ArrayList<>();

  /** The position of the next trial; those before it were shown or skipped. */
  int shown;

  /** Whether the present sessions have their baseline. */
  boolean rested;

  boolean paused;
  boolean stopped;

  /** When the latest trial or rest ended, in microseconds since 1970; 0 before the first. */
  long lastEnd;

  /**
   * @param unshowable names of stimuli to skip
   */
  static Run of(Experiment experiment, List<Seat> seats, long seed, Set<String> unshowable) {
    Run run = new Run();
    run.id = UUID.randomUUID().toString();
    run.created = Times.micros(Instant.now());
    run.seed = seed;
    run.procedure = experiment.procedure();
    run.placeholders = experiment.hasPlaceholders();
    run.instructions = experiment.instructions();
    run.questionnaire = experiment.questionnaire();
    seats.forEach(seat -> run.seats.add(Sitter.of(seat)));
    for (Stimulus stimulus : experiment.trials(seed)) {
      Step step = experiment.stepOf(stimulus);
      run.steps.add(unshowable.contains(stimulus.name()) ? step.asSkipped() : step);
    }
    run.passSkipped();
    if (run.over()) {
      throw new InputException("every stimulus is skipped, so there is nothing to show");
    }
    return run;
  }

  State state() {
    if (over()) {
      return stopped ? State.STOPPED : State.FINISHED;
    }
    if (present().stream().anyMatch(sitter -> sitter.held != null)) {
      return State.HELD;
    }
    return paused ? State.PAUSED : lastEnd == 0 ? State.READY : State.RUNNING;
  }

  boolean over() {
    return shown == steps.size() || present().isEmpty();
  }

  /** Those who still take part. */
  List<Sitter> present() {
    return seats.stream().filter(sitter -> sitter.out == null).toList();
  }

  Step step(int position) {
    if (position < 0 || position >= steps.size()) {
      throw new InputException(
          "the trials are numbered from 0 to " + (steps.size() - 1) + ", got " + position);
    }
    return steps.get(position);
  }

  Sitter seat(String headset) {
    return seats.stream()
        .filter(sitter -> sitter.headset.equals(headset))
        .findFirst()
        .orElseThrow(
            () -> new InputException("the headset '" + headset + "' takes no part in this run"));
  }

  /** The position of the trial that was shown last; -1 before the first. */
  int latest() {
    int position = shown - 1;
    while (position >= 0 && steps.get(position).skipped()) {
      position--;
    }
    return position;
  }

  /** How many trials have been shown. */
  int done() {
    return (int) steps.stream().limit(shown).filter(step -> !step.skipped()).count();
  }

  String trialId(int position) {
    return TRIAL_PREFIX + id + "-" + (position == Take.REST ? "rest" : position + 1);
  }

  void advance() {
    shown++;
    passSkipped();
  }

  /** A second click on the same button finds another trial next, and does nothing. */
  void skip(int position) {
    if (position == shown && !over()) {
      steps.set(position, step(position).asSkipped());
      advance();
    }
  }

  void stop() {
    stopped |= shown < steps.size();
    while (shown < steps.size()) {
      steps.set(shown, steps.get(shown).asSkipped());
      shown++;
    }
  }

  /** After a hold, nobody knows what happened to the headsets, so all take a new baseline. */
  void resume() {
    if (state() == State.HELD) {
      rested = false;
    }
    seats.forEach(sitter -> sitter.held = null);
    paused = false;
  }

  void answer(Sitter sitter, List<Integer> answers) {
    if (questionnaire == null) {
      throw new InputException("this run has no questionnaire");
    }
    double score = questionnaire.score(answers);
    if (sitter.answers == null) {
      sitter.answers = List.copyOf(answers);
      if (questionnaire.excludes(score)) {
        dismiss(sitter, Sitter.Out.SCREENED);
      }
    }
  }

  void dismiss(Sitter sitter, Sitter.Out why) {
    if (sitter.out == null) {
      sitter.out = why;
    }
    if (present().isEmpty()) {
      stop();
    }
  }

  /**
   * By stimulus, in the order shown: the person's take that counts. That is the latest, unless an
   * earlier one was usable.
   */
  Map<String, Take> bestTakes(Sitter sitter) {
    Map<String, Take> best = new LinkedHashMap<>();
    for (Take take : sitter.takes) {
      if (take.position != Take.REST) {
        best.merge(
            step(take.position).stimulus(),
            take,
            (earlier, later) -> earlier.signal == Take.Signal.USABLE ? earlier : later);
      }
    }
    return best;
  }

  /** Puts the trials that lack usable EEG at the end of the order, for those who lack them. */
  void repeatFailed() {
    Map<String, List<String>> headsetsByStimulus = new LinkedHashMap<>();
    for (Sitter sitter : present()) {
      bestTakes(sitter)
          .forEach(
              (stimulus, take) -> {
                if (take.signal != Take.Signal.USABLE && !isDue(stimulus, sitter)) {
                  headsetsByStimulus
                      .computeIfAbsent(stimulus, unused -> new ArrayList<>())
                      .add(sitter.headset);
                }
              });
    }
    if (steps.size() + headsetsByStimulus.size() > MOST_STEPS) {
      throw new InputException("a run may have at most " + MOST_STEPS + " trials");
    }
    headsetsByStimulus.forEach(
        (stimulus, headsets) -> steps.add(firstOf(stimulus).orElseThrow().repeatedFor(headsets)));
  }

  private boolean isDue(String stimulus, Sitter sitter) {
    return steps.subList(shown, steps.size()).stream()
        .anyMatch(step -> step.stimulus().equals(stimulus) && step.isFor(sitter.headset));
  }

  private Optional<Step> firstOf(String stimulus) {
    return steps.stream().filter(step -> step.stimulus().equals(stimulus)).findFirst();
  }

  private void passSkipped() {
    while (shown < steps.size() && steps.get(shown).skipped()) {
      shown++;
    }
  }
}

package org.affectstream.web.experiment;

import io.javalin.config.RoutesConfig;
import io.javalin.http.ConflictResponse;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.TooManyRequestsResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Limits;
import org.affectstream.schemas.Times;
import org.affectstream.web.http.Guard;
import org.affectstream.web.http.Replies;
import org.affectstream.web.live.Wall;
import org.jspecify.annotations.Nullable;

/**
 * All that a phone in a room can do. A seat's code stands in for the token here, and gives one
 * device that seat's questions and ratings, and nothing about anyone else.
 */
final class PadRoutes {
  private static final int MOST_WRONG_CODES = 20;
  private static final Duration WRONG_CODES_COUNTED = Duration.ofMinutes(1);

  /** After a run's last rating, a phone may still learn that it is over. */
  private static final Duration LINGER = Duration.ofMinutes(10);

  /**
   * @param device made up by the phone, and kept by it
   * @param run as an earlier answer gave it, which spares a search
   * @param trial with {@code ratings}, the trial that they are for
   */
  record Call(
      String code,
      String device,
      @Nullable String run,
      @Nullable List<Integer> answers,
      @Nullable Integer trial,
      @Nullable Map<String, Double> ratings) {
    Call {
      Limits.checkId("code", Replies.required(code, "'code'"));
      Limits.checkId("device", Replies.required(device, "'device'"));
    }
  }

  /**
   * @param questionnaire null unless it has yet to be answered; it shows no scores
   * @param trial the one to rate now, if any
   */
  private record Pad(
      String run,
      String participant,
      Procedure procedure,
      @Nullable Questionnaire questionnaire,
      @Nullable Integer trial,
      double ratingSecondsLeft,
      boolean out,
      boolean over) {}

  private final RunStore store;
  private final Runs runs;
  private final RunMarking marking;
  private final Map<String, Integer> wrongCodesByAddress = new HashMap<>();
  private Instant countingSince = Instant.now();

  PadRoutes(RunStore store, Runs runs, Wall wall) {
    this.store = store;
    this.runs = runs;
    marking = new RunMarking(wall);
  }

  void addTo(RoutesConfig routes) {
    routes.post(Guard.PAD + "/seat", this::serve);
  }

  private void serve(Context request) throws InterruptedException {
    Call call = Replies.body(request, Call.class);
    checkNotGuessing(request.ip(), 0);
    Run run =
        (call.run() == null ? store.all(Feedback.NONE).stream() : store.find(call.run()).stream())
            .filter(each -> isOpen(each) && seatOf(each, call).isPresent())
            .findFirst()
            .orElse(null);
    if (run == null) {
      checkNotGuessing(request.ip(), 1);
      throw wrongCode();
    }
    if (!call.device().equals(seatOf(run, call).orElseThrow().device)) {
      run = store.update(run.id, latest -> join(latest, call));
    }
    List<Integer> answers = call.answers();
    if (answers != null) {
      run = store.update(run.id, latest -> latest.answer(join(latest, call), answers));
    }
    Map<String, Double> ratings = call.ratings();
    if (ratings != null) {
      int trial = Replies.required(call.trial(), "'trial'");
      run =
          runs.change(
              run.id,
              latest -> marking.rate(latest, join(latest, call), trial, ratings, Instant.now()));
    }
    Replies.json(request, pad(run, seatOf(run, call).orElseThrow(PadRoutes::wrongCode)));
  }

  private static Sitter join(Run run, Call call) {
    Sitter sitter = seatOf(run, call).orElseThrow(PadRoutes::wrongCode);
    if (sitter.device != null && !sitter.device.equals(call.device())) {
      throw new ConflictResponse(
          "another device has joined with this code. Check that it is your seat's; if so, ask the experimenter for a new one");
    }
    for (Sitter other : run.seats) {
      if (call.device().equals(other.device) && !other.headset.equals(sitter.headset)) {
        throw new ConflictResponse(
            "this device has joined another seat; ask the experimenter to give that a new code");
      }
    }
    sitter.device = call.device();
    return sitter;
  }

  private static Pad pad(Run run, Sitter sitter) {
    double left = RunView.ratingSecondsLeft(run);
    return new Pad(
        run.id,
        sitter.participant,
        run.procedure,
        run.questionnaire == null || sitter.answers != null || run.over()
            ? null
            : run.questionnaire.withoutScores(),
        left > 0 && RunView.owesRating(run, sitter) ? Integer.valueOf(run.latest()) : null,
        left,
        sitter.out != null,
        run.over());
  }

  private static boolean isOpen(Run run) {
    Instant lastUse = Times.instant(Math.max(run.lastEnd, run.created));
    return !run.over()
        || lastUse
            .plusSeconds((long) run.procedure.ratingSeconds())
            .plus(LINGER)
            .isAfter(Instant.now());
  }

  private static Optional<Sitter> seatOf(Run run, Call call) {
    return run.seats.stream()
        .filter(sitter -> SeatCodes.matches(call.code(), sitter.code))
        .findFirst();
  }

  private synchronized void checkNotGuessing(String address, int wrong) {
    if (countingSince.plus(WRONG_CODES_COUNTED).isBefore(Instant.now())) {
      wrongCodesByAddress.clear();
      countingSince = Instant.now();
    }
    if (wrongCodesByAddress.merge(address, wrong, Integer::sum) > MOST_WRONG_CODES) {
      throw new TooManyRequestsResponse("too many wrong codes; wait a minute");
    }
  }

  private static ForbiddenResponse wrongCode() {
    return new ForbiddenResponse("no seat has this code; look at the display again");
  }
}

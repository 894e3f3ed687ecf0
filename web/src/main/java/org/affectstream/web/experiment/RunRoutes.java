package org.affectstream.web.experiment;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.Times;
import org.affectstream.web.http.Replies;
import org.affectstream.web.live.HeadsetState;
import org.affectstream.web.live.Wall;

/**
 * The steps that a display reports, and the researcher's orders. Each answers with the run as it
 * then stands. Times are milliseconds since 1970 on this server's clock.
 */
final class RunRoutes {
  private static final Duration PLAUSIBLE = Duration.ofDays(1);

  private record Nothing() {}

  private record Rest(double start, double end) {}

  private record Onset(int trial, double start) {}

  private record Showing(int trial, double start, double end) {}

  private record Position(int trial) {}

  record OneSeat(String headset) {}

  record Rating(int trial, String headset, Map<String, Double> ratings, double time) {
    Rating {
      Replies.required(ratings, "'ratings'");
    }
  }

  record Answers(String headset, List<Integer> answers) {
    Answers {
      Replies.required(answers, "'answers'");
    }
  }

  private interface Action<T> {
    Run take(String id, T body) throws InterruptedException;
  }

  private final RunStore store;
  private final Runs runs;
  private final Displays displays;
  private final Wall wall;
  private final RunMarking marking;
  private final SeatCheck check;

  RunRoutes(RunStore store, Runs runs, Displays displays, Wall wall) {
    this.store = store;
    this.runs = runs;
    this.displays = displays;
    this.wall = wall;
    marking = new RunMarking(wall);
    check = new SeatCheck(wall);
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/runs/{id}", request -> reply(request, store.read(request.pathParam("id"))));
    addSteps(routes);
    addOrders(routes);
    routes.post(
        "/api/runs/{id}/resume",
        request -> {
          Replies.body(request, Nothing.class);
          Run resumed =
              store.update(
                  request.pathParam("id"),
                  run -> {
                    run.resume();
                    displays.lead(run, displayOf(request));
                  });
          reply(request, resumed);
        });
  }

  void reply(Context request, Run run) {
    Replies.json(request, RunView.of(run, displays.isLed(run), check));
  }

  private void addSteps(RoutesConfig routes) {
    route(routes, "display", true, Nothing.class, (id, nothing) -> store.read(id));
    route(routes, "checks", true, Nothing.class, (id, nothing) -> runs.check(id));
    route(routes, "sessions", true, Nothing.class, (id, nothing) -> runs.openSessions(id));
    report(
        routes,
        "rest",
        Rest.class,
        (run, rest) -> marking.rest(run, instant(rest.start()), instant(rest.end())));
    report(
        routes,
        "onsets",
        Onset.class,
        (run, onset) -> marking.onset(run, onset.trial(), instant(onset.start())));
    report(
        routes,
        "trials",
        Showing.class,
        (run, shown) ->
            marking.offset(run, shown.trial(), instant(shown.start()), instant(shown.end())));
    report(
        routes,
        "ratings",
        Rating.class,
        (run, rating) ->
            marking.rate(
                run,
                run.seat(rating.headset()),
                rating.trial(),
                rating.ratings(),
                instant(rating.time())));
    route(routes, "results", false, Nothing.class, (id, nothing) -> runs.settle(id));
  }

  private void addOrders(RoutesConfig routes) {
    order(
        routes,
        "answers",
        Answers.class,
        (run, given) -> run.answer(run.seat(given.headset()), given.answers()));
    order(
        routes,
        "pause",
        Nothing.class,
        (run, nothing) -> {
          run.paused = !run.over();
          displays.release(run.id);
        });
    order(routes, "stop", Nothing.class, (run, nothing) -> run.stop());
    order(routes, "skip", Position.class, (run, next) -> run.skip(next.trial()));
    order(routes, "repeats", Nothing.class, (run, nothing) -> run.repeatFailed());
    order(
        routes,
        "leavers",
        OneSeat.class,
        (run, seat) -> run.dismiss(run.seat(seat.headset()), Sitter.Out.LEFT));
    order(
        routes,
        "loose-sites",
        OneSeat.class,
        (run, seat) -> giveUpLooseSites(run.seat(seat.headset())));
    order(
        routes,
        "codes",
        OneSeat.class,
        (run, seat) -> {
          Sitter sitter = run.seat(seat.headset());
          sitter.code = SeatCodes.fresh();
          sitter.device = null;
        });
  }

  private void giveUpLooseSites(Sitter sitter) {
    sitter.sitesGivenUp.addAll(check.looseSites(sitter));
    List<String> sites = wall.state(sitter.headset).map(HeadsetState::sites).orElse(List.of());
    if (!sites.isEmpty() && 2 * sitter.sitesGivenUp.size() > sites.size()) {
      throw new InputException("over half of the electrodes would be missing; refit the headset");
    }
  }

  /** What has happened is always taken, even from a display that has since lost its run. */
  private <T> void report(RoutesConfig routes, String name, Class<T> body, BiConsumer<Run, T> how) {
    route(routes, name, false, body, (id, given) -> runs.change(id, run -> how.accept(run, given)));
  }

  /** An order needs no broker. */
  private <T> void order(RoutesConfig routes, String name, Class<T> body, BiConsumer<Run, T> how) {
    route(
        routes, name, false, body, (id, given) -> store.update(id, run -> how.accept(run, given)));
  }

  private <T> void route(
      RoutesConfig routes, String name, boolean leads, Class<T> body, Action<T> action) {
    routes.post(
        "/api/runs/{id}/" + name,
        request -> {
          Run run = store.read(request.pathParam("id"));
          T given = Replies.body(request, body);
          if (leads) {
            displays.lead(run, displayOf(request));
          }
          reply(request, action.take(run.id, given));
        });
  }

  private static String displayOf(Context request) {
    return Objects.requireNonNullElse(request.queryParam("display"), "");
  }

  private static Instant instant(double millis) {
    if (!(Math.abs(millis - System.currentTimeMillis()) < PLAUSIBLE.toMillis())) {
      throw new InputException(
          "a time must be in milliseconds since 1970, as /api/clock gives it; got " + millis);
    }
    return Times.instant(Math.round(millis * 1000));
  }
}

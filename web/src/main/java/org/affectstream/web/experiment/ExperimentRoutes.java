package org.affectstream.web.experiment;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.Times;
import org.affectstream.web.http.Jobs;
import org.affectstream.web.http.Replies;
import org.affectstream.web.live.HeadsetState;
import org.affectstream.web.live.MarkerDesk;
import org.affectstream.web.live.Seat;
import org.affectstream.web.live.Wall;
import org.jspecify.annotations.Nullable;

/**
 * The API behind the experiment's page. Times are milliseconds since 1970 on this server's clock.
 */
public final class ExperimentRoutes {
  private static final int MOST_RUNS = 200;
  private static final int MOST_SEATS = 200;
  private static final Duration PLAUSIBLE = Duration.ofDays(1);

  private record Outline(Procedure procedure, boolean placeholders, int trials) {}

  private record Now(double now) {}

  /**
   * @param seed of the order; null for one that depends on the participants
   */
  record Plan(List<Seat> seats, @Nullable Long seed) {
    Plan {
      long headsets =
          Replies.required(seats, "'seats'").stream()
              .map(seat -> Replies.required(seat, "a seat").headset())
              .distinct()
              .count();
      if (headsets < 1 || headsets > MOST_SEATS || headsets < seats.size()) {
        throw new InputException("a run takes 1 to " + MOST_SEATS + " headsets, each once");
      }
    }
  }

  private record Nothing() {}

  private record Rest(double start, double end) {}

  private record Onset(int trial, double start) {}

  private record Showing(int trial, double start, double end) {}

  record Rating(int trial, String headset, Map<String, Double> ratings, double time) {
    Rating {
      Replies.required(ratings, "'ratings'");
    }
  }

  private record Trainee(String headset) {}

  private interface Step<T> {
    void take(Run run, T body) throws InterruptedException;
  }

  private final Experiment experiment;
  private final Wall wall;
  private final MarkerDesk markers;
  private final Jobs jobs;
  private final PersonalTraining training;

  /** The least recently used comes first. */
  private final Map<String, Run> runs = new LinkedHashMap<>(16, 0.75f, true);

  public ExperimentRoutes(
      Experiment experiment, Wall wall, MarkerDesk markers, Jobs jobs, PersonalTraining training) {
    this.experiment = experiment;
    this.wall = wall;
    this.markers = markers;
    this.jobs = jobs;
    this.training = training;
  }

  public void addTo(RoutesConfig routes) {
    routes.get(
        "/api/clock",
        request -> Replies.json(request, new Now(Times.micros(Instant.now()) / 1000.0)));
    routes.get(
        "/api/experiment",
        request ->
            Replies.json(
                request,
                new Outline(
                    experiment.procedure(),
                    experiment.hasPlaceholders(),
                    experiment.trials(0).size())));
    routes.post("/api/runs", this::create);
    routes.get(
        "/api/runs/{id}", request -> Replies.json(request, run(request).progress(Instant.now())));
    routes.get("/api/runs/{id}/stimuli/{trial}", this::stimulus);
    routes.post("/api/runs/{id}/training", this::train);
    step(routes, "sessions", Nothing.class, (run, nothing) -> run.startSessions());
    step(
        routes,
        "rest",
        Rest.class,
        (run, rest) -> run.rest(instant(rest.start()), instant(rest.end())));
    step(
        routes,
        "onsets",
        Onset.class,
        (run, onset) -> run.onset(onset.trial(), instant(onset.start())));
    step(
        routes,
        "trials",
        Showing.class,
        (run, showing) ->
            run.offset(showing.trial(), instant(showing.start()), instant(showing.end())));
    step(
        routes,
        "ratings",
        Rating.class,
        (run, rating) ->
            run.rate(rating.trial(), rating.headset(), rating.ratings(), instant(rating.time())));
  }

  private <T> void step(RoutesConfig routes, String name, Class<T> body, Step<T> step) {
    routes.post(
        "/api/runs/{id}/" + name,
        request -> {
          Run run = run(request);
          step.take(run, Replies.body(request, body));
          Replies.json(request, run.progress(Instant.now()));
        });
  }

  private void create(Context request) {
    Plan plan = Replies.body(request, Plan.class);
    plan.seats().forEach(this::checkLive);
    long seed =
        Objects.requireNonNullElse(
            plan.seed(),
            experiment.orderSeedFor(plan.seats().stream().map(Seat::participant).toList()));
    Run run = new Run(experiment, plan.seats(), seed, markers);
    keep(run);
    Replies.json(request, run.progress(Instant.now()));
  }

  private void checkLive(Seat seat) {
    if (wall.state(seat.headset())
        .filter(state -> state.state() != HeadsetState.Condition.ENDED)
        .isEmpty()) {
      throw new InputException("the headset '" + seat.headset() + "' is not running");
    }
    if (wall.ownCalendar(seat.headset()).isPresent()) {
      throw new InputException(
          "the signal of '"
              + seat.headset()
              + "' is not dated now, so the markers would miss it; is it a file being played?");
    }
  }

  private void stimulus(Context request) throws IOException {
    String trial = request.pathParam("trial");
    if (!trial.matches("[0-9]{1,4}")) {
      throw new NotFoundResponse("there is no such trial");
    }
    Experiment.Media media = experiment.open(run(request).stimulus(Integer.parseInt(trial)));
    request.contentType(media.type()).result(media.content());
  }

  private void train(Context request) {
    PersonalTraining.Order order =
        run(request).trainingOrder(Replies.body(request, Trainee.class).headset());
    jobs.start(request, feedback -> training.train(order, feedback));
  }

  private synchronized void keep(Run run) {
    if (runs.size() == MOST_RUNS) {
      runs.remove(runs.keySet().iterator().next());
    }
    runs.put(run.id(), run);
  }

  private synchronized Run run(Context request) {
    return Optional.ofNullable(runs.get(request.pathParam("id")))
        .orElseThrow(
            () ->
                new NotFoundResponse(
                    "there is no such run; the server may have been restarted. The trials shown so far are in the archive"));
  }

  private static Instant instant(double millis) {
    if (!(Math.abs(millis - System.currentTimeMillis()) < PLAUSIBLE.toMillis())) {
      throw new InputException(
          "a time must be in milliseconds since 1970, as /api/clock gives it; got " + millis);
    }
    return Times.instant(Math.round(millis * 1000));
  }
}

package org.affectstream.web.experiment;

import com.google.zxing.WriterException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Times;
import org.affectstream.web.http.Jobs;
import org.affectstream.web.http.Replies;
import org.affectstream.web.library.ModelCard;
import org.affectstream.web.live.HeadsetState;
import org.affectstream.web.live.MarkerDesk;
import org.affectstream.web.live.Seat;
import org.affectstream.web.live.Wall;
import org.jspecify.annotations.Nullable;

/** The API behind the experiment's page: its set-up, its stimuli, and the making of runs. */
public final class ExperimentRoutes {
  private static final int MOST_LISTED = 500;
  private static final int MOST_SEATS = 200;

  private record Outline(
      Procedure procedure,
      boolean placeholders,
      int trials,
      int questions,
      List<Step> stimuli,
      List<String> rowsWithoutFile,
      List<String> filesWithoutRow) {}

  private record Now(double now) {}

  private record Listing(List<RunView.Line> runs, int total, List<String> warnings) {}

  /**
   * @param seed of the order; null for one that depends on the participants
   * @param skip names of stimuli that cannot be shown
   */
  record Plan(List<Seat> seats, @Nullable Long seed, @Nullable List<String> skip) {
    Plan {
      long headsets =
          Replies.required(seats, "'seats'").stream()
              .map(seat -> Replies.required(seat, "a seat").headset())
              .distinct()
              .count();
      if (headsets < 1 || headsets > MOST_SEATS || headsets < seats.size()) {
        throw new InputException("a run takes 1 to " + MOST_SEATS + " headsets, each once");
      }
      Set<String> codes = new HashSet<>();
      for (Seat seat : seats) {
        if (!codes.add(seat.participant().toLowerCase(Locale.ROOT))) {
          throw new InputException(
              "the code '" + seat.participant() + "' is on two seats; each person needs their own");
        }
      }
    }
  }

  private final Experiment experiment;
  private final InetAddress bound;
  private final Wall wall;
  private final Jobs jobs;
  private final RunStore store;
  private final Runs runs;
  private final Displays displays;
  private final RunRoutes runRoutes;
  private final PersonalTraining training;

  /**
   * @param bound the address that the server listens on
   */
  public ExperimentRoutes(
      ClientSettings settings,
      Path archive,
      Experiment experiment,
      InetAddress bound,
      Wall wall,
      MarkerDesk markers,
      Jobs jobs) {
    this.experiment = experiment;
    this.bound = bound;
    this.wall = wall;
    this.jobs = jobs;
    store = new RunStore(archive);
    runs = new Runs(settings, store, wall, markers);
    displays = new Displays(store);
    runRoutes = new RunRoutes(store, runs, displays, wall);
    training = new PersonalTraining(settings, archive);
  }

  public void addTo(RoutesConfig routes) {
    routes.get(
        "/api/clock",
        request -> Replies.json(request, new Now(Times.micros(Instant.now()) / 1000.0)));
    routes.get("/api/experiment", this::outline);
    routes.get(
        "/api/experiment/stimuli/{trial}",
        request -> send(request, experiment.chosen(), trialOf(request)));
    routes.get("/api/experiment/room", request -> Replies.json(request, room(request)));
    routes.get("/api/runs", this::list);
    routes.post("/api/runs", this::create);
    routes.get(
        "/api/runs/{id}/stimuli/{trial}",
        request -> send(request, run(request).steps, trialOf(request)));
    routes.get("/api/runs/{id}/qr", this::qrCode);
    routes.post("/api/runs/{id}/training", this::train);
    runRoutes.addTo(routes);
    new PadRoutes(store, runs, wall).addTo(routes);
  }

  private void outline(Context request) {
    Questionnaire questionnaire = experiment.questionnaire();
    List<Step> chosen = experiment.chosen();
    Replies.json(
        request,
        new Outline(
            experiment.procedure(),
            experiment.hasPlaceholders(),
            chosen.size(),
            questionnaire == null ? 0 : questionnaire.questions().size(),
            chosen,
            experiment.norms().rowsWithoutFile(),
            experiment.norms().filesWithoutRow()));
  }

  private void list(Context request) {
    List<String> warnings = new ArrayList<>();
    List<Run> all = store.all(warnings::add);
    List<RunView.Line> lines =
        all.stream()
            .limit(MOST_LISTED)
            .map(run -> RunView.Line.of(run, displays.isLed(run)))
            .toList();
    Replies.json(request, new Listing(lines, all.size(), warnings));
  }

  private void create(Context request) {
    Plan plan = Replies.body(request, Plan.class);
    plan.seats().forEach(this::checkLive);
    long seed =
        Objects.requireNonNullElse(
            plan.seed(),
            experiment.orderSeedFor(plan.seats().stream().map(Seat::participant).toList()));
    Set<String> skip = new HashSet<>(Objects.requireNonNullElse(plan.skip(), List.of()));
    Run run = Run.of(experiment, plan.seats(), seed, skip);
    displays.checkFree(run);
    store.add(run);
    runRoutes.reply(request, run);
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

  private void send(Context request, List<Step> steps, int trial) throws IOException {
    if (trial >= steps.size()) {
      throw new InputException(
          "the trials are numbered from 0 to " + (steps.size() - 1) + ", got " + trial);
    }
    Experiment.Media media = experiment.open(steps.get(trial));
    request.contentType(media.type()).result(media.content());
  }

  private RoomAddress room(Context request) throws IOException {
    return RoomAddress.of(
        Replies.parameter(request, "origin"),
        RoomAddress.networksOf(bound),
        request.req().getLocalPort());
  }

  private void qrCode(Context request) throws IOException, WriterException {
    Sitter sitter = run(request).seat(Replies.parameter(request, "headset"));
    request.contentType("image/svg+xml").result(room(request).qrCode(sitter.code));
  }

  private void train(Context request) {
    Run run = run(request);
    String headset = run.seat(Replies.body(request, RunRoutes.OneSeat.class).headset()).headset;
    if (!run.over()) {
      throw new InputException(
          "only "
              + run.shown
              + " of the "
              + run.steps.size()
              + " trials have been shown; finish or stop the run first");
    }
    jobs.start(
        request,
        feedback -> {
          Run settled = runs.settle(run.id);
          ModelCard model = training.train(settled, settled.seat(headset), feedback);
          store.update(run.id, latest -> latest.seat(headset).model = model.id());
          return model;
        });
  }

  private Run run(Context request) {
    return store.read(request.pathParam("id"));
  }

  private static int trialOf(Context request) {
    String trial = request.pathParam("trial");
    if (!trial.matches("[0-9]{1,4}")) {
      throw new NotFoundResponse("there is no such trial");
    }
    return Integer.parseInt(trial);
  }
}

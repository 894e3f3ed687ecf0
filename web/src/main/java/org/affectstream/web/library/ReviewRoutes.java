package org.affectstream.web.library;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.config.RoutesConfig;
import io.javalin.http.ConflictResponse;
import io.javalin.http.Context;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.analysis.review.Outline;
import org.affectstream.analysis.review.Range;
import org.affectstream.analysis.review.Review;
import org.affectstream.analysis.review.Revisions;
import org.affectstream.analysis.review.View;
import org.affectstream.analysis.windows.ResultWindow;
import org.affectstream.analysis.windows.SessionWindows;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.web.http.Jobs;
import org.affectstream.web.http.Replies;
import org.affectstream.web.library.ArchiveCache.Snapshot;
import org.affectstream.web.live.MarkerDesk;
import org.jspecify.annotations.Nullable;

/**
 * The API of the review page. The sessions last opened stay in memory, so that zooming is quick.
 */
public final class ReviewRoutes {
  private static final int SESSIONS_KEPT = 3;

  /**
   * @param files the archive's when it was read
   * @param overlays by model id
   */
  private record Opened(
      Review review,
      Set<Path> files,
      Set<String> warnings,
      Map<String, List<ResultWindow>> overlays) {}

  /**
   * @param results from a name under which results are archived, to the models that gave them
   * @param models those that can be laid over them
   * @param unarchived how many revisions are on their way to the archive
   */
  private record Page(
      @JsonUnwrapped Outline outline,
      Map<String, List<String>> results,
      List<ModelCard> models,
      int unarchived,
      Set<String> warnings) {}

  record Overlay(String session, String model) {
    Overlay {
      Replies.required(session, "'session'");
      Replies.required(model, "'model'");
    }
  }

  /**
   * With a key alone it excludes that trial; with a key and a label it corrects it; with a label
   * alone it adds one.
   */
  record Revision(
      String session,
      @Nullable String key,
      @Nullable String label,
      @Nullable Double from,
      @Nullable Double to,
      @Nullable Double valence) {
    Revision {
      Replies.required(session, "'session'");
    }
  }

  private record Computed(int windows) {}

  private final ArchiveCache cache;
  private final MarkerDesk markers;
  private final Jobs jobs;
  private final Map<String, Opened> opened = new LinkedHashMap<>();

  /** The store takes up to 30 s to write a marker, and the page must show it at once. */
  private final List<Marker> unarchived = new ArrayList<>();

  public ReviewRoutes(ArchiveCache cache, MarkerDesk markers, Jobs jobs) {
    this.cache = cache;
    this.markers = markers;
    this.jobs = jobs;
  }

  public void addTo(RoutesConfig routes) {
    routes.get(
        "/api/review",
        request -> Replies.json(request, page(open(Replies.parameter(request, "id"), true))));
    routes.get("/api/review/view", this::view);
    routes.post("/api/review/overlays", this::overlay);
    routes.post(
        "/api/review/trials",
        request -> Replies.json(request, revise(Replies.body(request, Revision.class))));
  }

  /** The seconds in the query's from and to; by default, the whole session. */
  static Range rangeOf(Context request, ArchivedSession session) {
    return Range.of(
        session,
        number(request, "from", 0),
        number(request, "to", Math.max(session.seconds(), number(request, "from", 0) + 1)));
  }

  private void view(Context request) {
    Opened session = open(Replies.parameter(request, "id"), false);
    Review review = session.review();
    String model = request.queryParam("overlay");
    List<ResultWindow> overlay = model == null ? null : session.overlays().get(model);
    if (model != null && overlay == null) {
      throw new ConflictResponse(
          "the second model's results are no longer in memory; choose it again");
    }
    Replies.json(
        request,
        View.of(
            rangeOf(request, review.session()),
            (int) number(request, "channel", 0),
            review.bands(),
            review
                .results()
                .getOrDefault(Objects.toString(request.queryParam("name"), ""), List.of()),
            overlay));
  }

  private void overlay(Context request) {
    Overlay wanted = Replies.body(request, Overlay.class);
    Opened session = open(wanted.session(), false);
    Model model = session.review().model(wanted.model());
    jobs.start(
        request,
        feedback ->
            new Computed(
                session
                    .overlays()
                    .computeIfAbsent(
                        model.id(),
                        id ->
                            SessionWindows.resultsUnder(
                                model, session.review().session(), feedback))
                    .size()));
  }

  /** One at a time, so that two people cannot both correct the same trial. */
  private Page revise(Revision revision) throws InterruptedException {
    synchronized (unarchived) {
      Opened session = open(revision.session(), true);
      Timeline timeline = session.review().timelineWith(unarchived(session.review()));
      Marker marker = markerFor(revision, timeline);
      markers.send(List.of(marker));
      unarchived.add(marker);
      return page(session);
    }
  }

  private static Marker markerFor(Revision revision, Timeline timeline) {
    String key = revision.key();
    if (revision.label() == null && revision.from() == null && revision.to() == null) {
      return Revisions.exclude(timeline, Replies.required(key, "'key' or 'label'"));
    }
    String label = Replies.required(revision.label(), "'label'");
    Range range =
        Range.of(
            timeline.session(),
            Replies.required(revision.from(), "'from'"),
            Replies.required(revision.to(), "'to'"));
    return key == null
        ? Revisions.add(range, label, revision.valence())
        : Revisions.correct(timeline, key, range, label, revision.valence());
  }

  private Page page(Opened session) {
    Review review = session.review();
    List<Marker> sent = unarchived(review);
    Map<String, List<String>> results = new LinkedHashMap<>();
    review
        .results()
        .forEach(
            (name, windows) ->
                results.put(name, windows.stream().map(ResultWindow::model).distinct().toList()));
    return new Page(
        Outline.of(review.timelineWith(sent)),
        results,
        review.models().stream().map(ModelCard::of).toList(),
        sent.size(),
        session.warnings());
  }

  private List<Marker> unarchived(Review review) {
    synchronized (unarchived) {
      if (!unarchived.isEmpty()) {
        unarchived.removeAll(Set.copyOf(review.archive().markers().all()));
      }
      return unarchived.stream()
          .filter(marker -> review.session().name().equals(marker.getSession()))
          .toList();
    }
  }

  /**
   * @param fresh whether new files matter. A file that has gone always does: its rows may have been
   *     moved, or forgotten
   */
  private Opened open(String id, boolean fresh) {
    synchronized (opened) {
      Snapshot now = cache.now();
      Opened old = opened.remove(id);
      Opened session = old;
      if (old == null
          || (fresh ? !now.files().equals(old.files()) : !now.files().containsAll(old.files()))) {
        Review review = Review.of(now.archive(), now.session(id), now.warnings()::add);
        boolean sameSignal =
            old != null && old.review().session().extent().equals(review.session().extent());
        session =
            new Opened(
                review,
                now.files(),
                now.warnings(),
                old != null && sameSignal ? old.overlays() : new ConcurrentHashMap<>());
      }
      opened.put(id, Objects.requireNonNull(session));
      opened.keySet().removeIf(oldest -> opened.size() > SESSIONS_KEPT);
      return session;
    }
  }

  private static double number(Context request, String name, double otherwise) {
    String text = request.queryParam(name);
    try {
      return text == null ? otherwise : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new InputException("the parameter '" + name + "' must be a number", e);
    }
  }
}

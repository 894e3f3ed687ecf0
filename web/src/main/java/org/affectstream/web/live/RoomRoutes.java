package org.affectstream.web.live;

import io.javalin.config.RoutesConfig;
import io.javalin.http.ConflictResponse;
import io.javalin.http.Context;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.affectstream.core.base.Limits;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.http.Replies;
import org.affectstream.web.live.RoomState.Scene;
import org.jspecify.annotations.Nullable;

/** The API of running rooms. A scene is a trial for everyone in a room, named by its label. */
public final class RoomRoutes {
  /**
   * @param next whether the innermost running scene ends at the same instant; otherwise the new one
   *     lies inside it
   */
  record Start(String room, String scene, @Nullable Boolean next) {
    Start {
      Limits.checkId("room's name", Replies.required(room, "'room'"));
      Limits.checkId("scene's name", Replies.required(scene, "'scene'"));
    }
  }

  /**
   * @param scene null for the innermost; those inside it end with it
   */
  record End(String room, @Nullable String scene) {
    End {
      Limits.checkId("room's name", Replies.required(room, "'room'"));
    }
  }

  private final RoomBoard board;
  private final MarkerDesk desk;

  public RoomRoutes(RoomBoard board, MarkerDesk desk) {
    this.board = board;
    this.desk = desk;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/api/rooms", request -> Replies.json(request, board.states()));
    routes.post("/api/scenes", request -> start(request, now()));
    routes.post("/api/scenes/end", request -> end(request, now()));
  }

  /** One at a time, so that a double click cannot start a scene twice. */
  private synchronized void start(Context request, Instant time) throws InterruptedException {
    Start start = Replies.body(request, Start.class);
    String name = start.scene().strip();
    List<Scene> running = board.running(start.room());
    if (running.stream().anyMatch(scene -> scene.scene().equals(name))) {
      throw new ConflictResponse("the scene '" + name + "' is running already");
    }
    List<Marker> markers = new ArrayList<>();
    if (Boolean.TRUE.equals(start.next()) && !running.isEmpty()) {
      markers.add(endOf(running.get(running.size() - 1), start.room(), time));
    }
    markers.add(
        marker(MarkerKind.TRIAL_START, start.room(), time)
            .setLabel(name)
            .setTrial("scene-" + UUID.randomUUID())
            .build());
    post(request, markers);
  }

  private synchronized void end(Context request, Instant time) throws InterruptedException {
    End end = Replies.body(request, End.class);
    List<Scene> running = board.running(end.room());
    int outermost =
        end.scene() == null
            ? running.size() - 1
            : running.stream().map(Scene::scene).toList().lastIndexOf(end.scene().strip());
    if (outermost < 0) {
      throw new ConflictResponse(
          (end.scene() == null ? "no scene" : "no scene '" + end.scene() + "'")
              + " is running in the room '"
              + end.room()
              + "'");
    }
    post(
        request,
        running.stream().skip(outermost).map(scene -> endOf(scene, end.room(), time)).toList());
  }

  /** The board hears of them from the topic too, but the next request may come first. */
  private void post(Context request, List<Marker> markers) throws InterruptedException {
    MarkerDesk.Receipt receipt = desk.post(markers, false, sent -> board.take(sent, Instant.now()));
    Replies.json(request.status(receipt.status()), receipt);
  }

  private static Marker endOf(Scene scene, String room, Instant time) {
    return marker(MarkerKind.TRIAL_END, room, time).setTrial(scene.trial()).build();
  }

  private static Marker.Builder marker(MarkerKind kind, String room, Instant time) {
    return MarkerDesk.marker(Markers.ALL_HEADSETS, kind, time).setRoom(room);
  }

  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.MICROS);
  }
}

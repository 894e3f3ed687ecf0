package org.affectstream.web.live;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.http.EventStreams;
import org.affectstream.web.http.Replies;
import org.jspecify.annotations.Nullable;

/**
 * The API of running headsets. Ids go in queries and bodies, never in paths, as they may hold
 * anything.
 */
public final class LiveRoutes {
  private static final int LONGEST_NOTE = 1000;

  /**
   * @param session the one that the sender means; null for whichever is running
   */
  record Note(String headset, String text, @Nullable String session) {
    Note {
      Limits.checkId("headset id", Replies.required(headset, "'headset'"));
      if (Replies.required(text, "'text'").isBlank() || text.length() > LONGEST_NOTE) {
        throw new InputException("a note must have 1 to " + LONGEST_NOTE + " characters");
      }
    }
  }

  private record Begun(String session) {}

  private final ClientSettings settings;
  private final Wall wall;
  private final EventStreams streams;
  private final MarkerDesk markers;

  public LiveRoutes(ClientSettings settings, Wall wall, EventStreams streams, MarkerDesk markers) {
    this.settings = settings;
    this.wall = wall;
    this.streams = streams;
    this.markers = markers;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/api/headsets", this::headsets);
    routes.get("/api/headset", this::headset);
    routes.get("/api/events", this::events);
    routes.get(
        "/api/streams/wall",
        request -> streams.serve(request, stream -> WallStream.send(wall, stream)));
    routes.get("/api/streams/headset", this::headsetStream);
    routes.post("/api/markers", this::mark);
    routes.post("/api/sessions", this::startSession);
  }

  private void headsets(Context request) throws InterruptedException {
    wall.awaitExplanations(any -> true);
    Replies.json(request, wall.states());
  }

  private void headset(Context request) throws InterruptedException {
    String id = Replies.parameter(request, "id");
    wall.awaitExplanations(id::equals);
    Replies.json(
        request,
        wall.state(id)
            .orElseThrow(
                () -> new NotFoundResponse("no headset '" + id + "' has been heard from")));
  }

  private void events(Context request) {
    TopicStream wanted =
        TopicStream.of(request.queryParam("topics"), request.queryParam("headset"));
    streams.serve(request, stream -> wanted.send(settings, stream));
  }

  private void headsetStream(Context request) {
    String id = Markers.checkHeadset(Replies.parameter(request, "id"));
    streams.serve(request, stream -> new HeadsetStream(wall, id, stream).send(settings));
  }

  private void mark(Context request) throws InterruptedException {
    Note note = Replies.body(request, Note.class);
    Marker marker =
        MarkerDesk.marker(note.headset(), MarkerKind.NOTE, Instant.now())
            .setSession(note.session())
            .setText(note.text())
            .build();
    MarkerDesk.Receipt receipt = markers.post(List.of(marker), false);
    Replies.json(request.status(receipt.status()), receipt);
  }

  private void startSession(Context request) throws InterruptedException {
    Seat seat = Replies.body(request, Seat.class);
    Replies.json(
        request,
        new Begun(
            markers.startSessions(Map.of(seat.headset(), seat.participant())).get(0).session()));
  }
}

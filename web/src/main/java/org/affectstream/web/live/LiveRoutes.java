package org.affectstream.web.live;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.producer.mark.MarkerPost;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.http.EventStreams;
import org.affectstream.web.http.Replies;

/**
 * The API of running headsets. Ids go in queries and bodies, never in paths, as they may hold
 * anything.
 */
public final class LiveRoutes {
  private static final Duration FOR_A_SESSION = Duration.ofSeconds(15);

  private record Begun(String session) {}

  private final ClientSettings settings;
  private final Wall wall;
  private final RoomBoard rooms;
  private final EventStreams streams;
  private final MarkerDesk markers;

  public LiveRoutes(
      ClientSettings settings,
      Wall wall,
      RoomBoard rooms,
      EventStreams streams,
      MarkerDesk markers) {
    this.settings = settings;
    this.wall = wall;
    this.rooms = rooms;
    this.streams = streams;
    this.markers = markers;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/api/headsets", this::headsets);
    routes.get("/api/headset", this::headset);
    routes.get("/api/events", this::events);
    routes.get(
        "/api/streams/wall",
        request -> streams.serve(request, stream -> WallStream.send(wall, rooms, stream)));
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
        TopicStream.of(
            request.queryParam("topics"),
            request.queryParam("headset"),
            request.queryParam("room"));
    streams.serve(request, stream -> wanted.send(settings, stream));
  }

  private void headsetStream(Context request) {
    String id = Markers.checkHeadset(Replies.parameter(request, "id"));
    streams.serve(request, stream -> new HeadsetStream(wall, id, stream).send(settings));
  }

  private void mark(Context request) throws InterruptedException {
    PostedMarker posted = Replies.body(request, PostedMarker.class);
    Marker marker = posted.marker(Instant.now());
    MarkerDesk.Receipt receipt =
        marker.getKind() == MarkerKind.NEW_SESSION
            ? askForSessions(marker)
            : markers.post(List.of(marker), posted.time() != null);
    Replies.json(request.status(receipt.status()), receipt);
  }

  private MarkerDesk.Receipt askForSessions(Marker wish) throws InterruptedException {
    markers.send(List.of(wish));
    List<String> begun =
        MarkerPost.awaitSessions(settings, List.of(wish), wish.getTime(), FOR_A_SESSION).stream()
            .map(SessionInfo::session)
            .toList();
    return new MarkerDesk.Receipt(
        wish.getTime().toString(),
        null,
        begun,
        begun.isEmpty()
            ? List.of(
                "no new session began within "
                    + FOR_A_SESSION.toSeconds()
                    + " s; only a running 'affect produce' hears the request")
            : List.of());
  }

  private void startSession(Context request) throws InterruptedException {
    Seat seat = Replies.body(request, Seat.class);
    Replies.json(
        request,
        new Begun(
            markers.startSessions(Map.of(seat.headset(), seat.participant())).get(0).session()));
  }
}

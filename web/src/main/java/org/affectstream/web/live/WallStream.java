package org.affectstream.web.live;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.affectstream.core.base.Json;
import org.affectstream.web.http.EventStream;

/**
 * Sends a page the whole wall, and from then on the tiles that changed, and the rooms if any did.
 */
final class WallStream {
  private static final Duration TICK = Duration.ofMillis(250);

  /**
   * @param now the server's clock in milliseconds since 1970, by which a page sees that it lags
   */
  record Update(long now, List<HeadsetState> changed, Set<String> gone) {}

  private WallStream() {}

  static void send(Wall wall, RoomBoard board, EventStream stream)
      throws IOException, InterruptedException {
    Map<String, HeadsetState> sent = new HashMap<>();
    List<RoomState> roomsSent = null;
    do {
      Set<String> gone = new TreeSet<>(sent.keySet());
      List<HeadsetState> changed = new ArrayList<>();
      for (HeadsetState state : wall.states()) {
        gone.remove(state.headset());
        if (!state.equals(sent.put(state.headset(), state))) {
          changed.add(state);
        }
      }
      sent.keySet().removeAll(gone);
      stream.send("wall", Json.line(new Update(System.currentTimeMillis(), changed, gone)));
      List<RoomState> rooms = board.states();
      if (!rooms.equals(roomsSent)) {
        stream.send("rooms", Json.line(rooms));
        roomsSent = rooms;
      }
    } while (stream.goOnAfter(TICK));
  }
}

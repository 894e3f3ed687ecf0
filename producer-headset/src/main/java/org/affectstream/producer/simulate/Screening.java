package org.affectstream.producer.simulate;

import java.util.HashMap;
import java.util.Map;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.send.Cue;
import org.affectstream.producer.send.Markers;
import org.affectstream.producer.send.Outlet;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;

/**
 * Seats simulated people who share their moods in one room, and marks each scene for the room as it
 * starts, in place of each person's own trials. A later session starts its moods anew, so it is not
 * part of the audience.
 */
public final class Screening implements Outlet {
  /** The people start within one second of each other, and the marker goes in the middle. */
  private static final int HALF_A_SECOND = Brain.RATE / 2;

  private final Outlet outlet;
  private final String room;
  private final Script script;
  private final Map<String, String> firstSessions = new HashMap<>();

  /**
   * @param staging the people's, from {@link Staging#together}
   */
  public Screening(Outlet outlet, String room, Staging staging) {
    this.outlet = outlet;
    this.room = room;
    script = new Script(0, staging);
  }

  @Override
  public synchronized void send(SampleChunk chunk) {
    firstSessions.putIfAbsent(chunk.getHeadset(), chunk.getSession());
    if (firstSessions.containsValue(chunk.getSession())) {
      chunk.setRoom(room);
      if (chunk.getLength() > 0 && chunk.getFirstSample() >= script.scene().to() + HALF_A_SECOND) {
        script.advance();
        Cue cue = script.scene().cue();
        outlet.send(
            Marker.newBuilder()
                .setHeadset(Markers.ALL_HEADSETS)
                .setRoom(room)
                .setKind(MarkerKind.TRIAL)
                .setTime(chunk.getTime())
                .setDuration((double) (cue.to() - cue.from()) / Brain.RATE)
                .setTrial(cue.trial())
                .setLabel(cue.text())
                .setValence(cue.valence())
                .build());
      }
    }
    outlet.send(chunk);
  }

  @Override
  public synchronized void send(Marker marker) {
    if (Trial.BASELINE.equals(marker.getLabel())
        || !firstSessions.containsValue(marker.getSession())) {
      outlet.send(marker);
    }
  }
}

package org.affectstream.producer.send;

import java.util.UUID;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.EncodedChannels;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;

/** A session being sent. It has a fresh id, and counts its samples from its own first one. */
public final class OpenSession {
  private final SessionInfo info;
  private final EncodedChannels channels;
  private final Outlet outlet;
  private final long origin;
  private long endSample;
  private long endTime;
  private long samplesSent;
  private boolean ended;

  /** The session starts at sample {@code origin} of its source. */
  public OpenSession(
      String headset,
      String participant,
      boolean simulated,
      Layout layout,
      long origin,
      Outlet outlet) {
    Chunks.checkStreamable(layout);
    this.info =
        new SessionInfo(headset, UUID.randomUUID().toString(), participant, simulated, layout);
    this.channels = Chunks.channelsOf(layout);
    this.outlet = outlet;
    this.origin = origin;
    this.endSample = origin;
  }

  /** The empty chunk that ends a session after this one. */
  public static SampleChunk lastChunkAfter(SampleChunk chunk) {
    SessionInfo session = Chunks.sessionOf(chunk);
    long time = Times.micros(chunk.getTime()) + session.layout().micros(chunk.getLength());
    return lastChunk(session, chunk.getFirstSample() + chunk.getLength(), time);
  }

  public SessionInfo info() {
    return info;
  }

  public long samplesSent() {
    return samplesSent;
  }

  /** The source's index just after the last sample sent. */
  public long endSample() {
    return endSample;
  }

  /** Sends a chunk whose index is the source's, with the given time in microseconds. */
  public void send(SampleBlock chunk, long time) {
    outlet.send(
        Chunks.toChunk(info, channels, chunk.movedTo(chunk.firstSample() - origin, time), false));
    endSample = chunk.endSample();
    endTime = time + info.layout().micros(chunk.length());
    samplesSent += chunk.length();
  }

  /** Sends a marker for the part of the cue that lies in this session. */
  public void mark(Cue cue) {
    long from = Math.max(cue.from(), origin);
    long time = endTime - info.layout().micros(endSample - from);
    Marker.Builder marker =
        Marker.newBuilder()
            .setHeadset(info.headset())
            .setSession(info.session())
            .setSample(from - origin)
            .setTime(Times.instant(time));
    if (cue.to() > from) {
      marker.setDuration((cue.to() - from) / info.layout().rate());
    }
    if (cue.isTrial()) {
      marker
          .setKind(MarkerKind.TRIAL)
          .setTrial(cue.trial())
          .setLabel(cue.text())
          .setValence(cue.valence());
    } else {
      marker.setKind(MarkerKind.STIMULUS).setText(cue.text());
    }
    outlet.send(marker.build());
  }

  /** Sends the last chunk, which is empty. A session that sent nothing leaves no trace. */
  public void end() {
    if (samplesSent > 0 && !ended) {
      ended = true;
      outlet.send(lastChunk(info, endSample - origin, endTime));
    }
  }

  private static SampleChunk lastChunk(SessionInfo session, long sample, long time) {
    return Chunks.toChunk(session, SampleBlock.ofCounts(sample, time, 0, new int[0]), true);
  }
}

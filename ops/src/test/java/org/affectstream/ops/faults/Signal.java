package org.affectstream.ops.faults;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.Waves;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.SampleChunk;

/** A session of noise, a chunk for each quarter second, dated from an hour ago. */
record Signal(SessionInfo session, long startMicros, long seed) {
  static final int RATE = 128;
  static final int CHUNKS_PER_SECOND = 4;

  private static final Layout LAYOUT = Waves.layout(RATE, Site.HEADSET);

  static Signal of(String headset, String session, String participant) {
    return new Signal(
        new SessionInfo(headset, session, participant, true, LAYOUT),
        Times.micros(Instant.now().minus(Duration.ofHours(1))),
        Objects.hash(headset, session, participant));
  }

  /** The list and its chunks may be changed. */
  List<SampleChunk> seconds(int from, int to) {
    List<SampleChunk> chunks = new ArrayList<>();
    for (SampleBlock block :
        Waves.cut(
            Waves.block(LAYOUT, from, to, Waves.noise(seed + from)),
            RATE / CHUNKS_PER_SECOND,
            LAYOUT)) {
      long time = startMicros + LAYOUT.micros(block.firstSample());
      chunks.add(Chunks.toChunk(session, block.movedTo(block.firstSample(), time), false));
    }
    return chunks;
  }

  /** A whole session of this length. */
  List<SampleChunk> whole(int seconds) {
    List<SampleChunk> chunks = seconds(0, seconds);
    chunks.get(chunks.size() - 1).setLast(true);
    return chunks;
  }
}

package org.affectstream.analysis.replay;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Limits;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.Archive;
import org.affectstream.store.label.PlacedMarker;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.ChunkCursor;
import org.jspecify.annotations.Nullable;

/** One headset's sessions, one after another, as the records that its producer sent. */
final class Lane implements AutoCloseable {
  /** Nobody wants to sit through a longer gap. */
  private static final double LONGEST_PAUSE_SECONDS = 5;

  /** A window that starts within the range may end this much later. */
  private static final Duration OVERRUN = Duration.ofSeconds((long) Limits.WINDOW_SECONDS + 1);

  private final Archive archive;
  private final ReplayPlan plan;
  private final Feedback feedback;
  private final Deque<ArchivedSession> sessionsLeft;
  private final Deque<Marker> markers = new ArrayDeque<>();
  private @Nullable ChunkCursor cursor;
  private long endSample;
  private double secondsPlayed;

  Lane(Archive archive, List<ArchivedSession> sessions, ReplayPlan plan, Feedback feedback) {
    this.archive = archive;
    this.plan = plan;
    this.feedback = feedback;
    sessionsLeft = new ArrayDeque<>(sessions);
  }

  /** Of signal within the plan's range; when the next chunk is due, at the speed of real time. */
  double secondsPlayed() {
    return secondsPlayed;
  }

  /** Sends the next chunk and the markers up to its end. Returns its seconds, or -1 at the end. */
  double sendNext(ChunkSender sender) {
    Chunk chunk = nextChunk();
    if (chunk == null) {
      return -1;
    }
    SampleBlock block = chunk.block();
    double rate = chunk.session().layout().rate();
    if (plan.covers(Times.instant(block.time()))) {
      secondsPlayed +=
          block.length() / rate
              + Math.min(
                  LONGEST_PAUSE_SECONDS, Math.max(0, block.firstSample() - endSample) / rate);
    }
    endSample = block.endSample();
    sender.send(Chunks.toChunk(chunk.session(), block, chunk.last()));
    while (!markers.isEmpty() && markers.getFirst().getSample() < endSample) {
      sender.send(markers.remove());
    }
    return block.length() / rate;
  }

  @Override
  public void close() {
    if (cursor != null) {
      cursor.close();
      cursor = null;
    }
  }

  private @Nullable Chunk nextChunk() {
    while (true) {
      Chunk chunk = cursor == null ? null : cursor.next();
      if (chunk != null && Times.instant(chunk.block().time()).minus(OVERRUN).isBefore(plan.to())) {
        return chunk;
      }
      close();
      ArchivedSession session = sessionsLeft.poll();
      if (session == null) {
        return null;
      }
      cursor = session.chunks(feedback);
      endSample = session.extent().firstSample();
      markers.clear();
      archive.timeline(session).markers().stream()
          .filter(PlacedMarker::inside)
          .forEach(placed -> markers.add(placed.pinnedTo(session)));
    }
  }
}

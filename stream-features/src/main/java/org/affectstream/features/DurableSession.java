package org.affectstream.features;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SampleClock;
import org.affectstream.core.session.Session;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.features.SessionStore.Header;

/** An open {@link Session} whose needed chunks are in the store, so that it survives a restart. */
final class DurableSession {
  /** A slot, and the end of the chunk in it. */
  private record Held(byte[] slot, long endSample) {}

  private record Stored(byte[] slot, Chunk chunk) {}

  private final SessionKey key;
  private final SessionStore store;
  private final ChunkReader reader;
  private final Session session;
  private final List<byte[]> openingSlots = new ArrayList<>();
  private final Deque<Held> recentSlots = new ArrayDeque<>();
  private int slotCount;
  private Header header;

  private DurableSession(SessionInfo info, Header header, SessionStore store, ChunkReader reader) {
    key = new SessionKey(info.headset(), info.session());
    this.header = header;
    this.store = store;
    this.reader = reader;
    session = new Session(info, header.clock(), this::openingBlocks);
  }

  static DurableSession begin(Chunk first, long nowMillis, SessionStore store, ChunkReader reader) {
    Header header =
        new Header(
            new SampleClock(first.block().firstSample(), first.block().time()),
            Header.OPEN,
            nowMillis);
    store.putHeader(first.key(), header);
    return new DurableSession(first.info(), header, store, reader);
  }

  /** Rebuilds the session that the chunk continues. */
  static DurableSession resume(Chunk next, Header header, SessionStore store, ChunkReader reader) {
    List<Stored> stored = new ArrayList<>();
    store.forEachChunk(
        next.key(), (slot, encoded) -> stored.add(new Stored(slot, reader.reread(encoded))));
    stored.sort(Comparator.comparingLong(each -> each.chunk().block().endSample()));
    DurableSession resumed =
        new DurableSession(
            stored.isEmpty() ? next.info() : stored.get(0).chunk().info(), header, store, reader);
    resumed.slotCount = stored.size();
    for (Stored each : stored) {
      SampleBlock block = each.chunk().from(resumed.session.endSample());
      resumed.hold(each.slot(), block);
      resumed.session.restore(block);
    }
    return resumed;
  }

  SessionInfo info() {
    return session.info();
  }

  /** Takes what is new in the chunk. Samples that were sent before count once. */
  void accept(Chunk chunk, ModelChoice choice, SessionResults results) {
    SampleBlock block = chunk.from(session.endSample());
    if (block.length() > 0) {
      byte[] slot = freeSlot();
      store.putChunk(slot, chunk.encoded());
      hold(slot, block);
      session.accept(block, choice, results);
    }
  }

  /** Stores the clock if it has moved, and the time if the stored one is older than allowed. */
  void touch(long nowMillis, long allowedAgeMillis) {
    if (!session.clock().equals(header.clock())
        || nowMillis - header.touchedMillis() > allowedAgeMillis) {
      header = new Header(session.clock(), Header.OPEN, nowMillis);
      store.putHeader(key, header);
    }
  }

  /** Only the header stays, so that a chunk sent again does not open the session anew. */
  void end(long nowMillis) {
    store.deleteChunks(key);
    store.putHeader(key, new Header(session.clock(), session.endSample(), nowMillis));
  }

  private byte[] freeSlot() {
    Held oldest = recentSlots.peekFirst();
    return oldest != null && oldest.endSample() <= session.recentFrom()
        ? recentSlots.removeFirst().slot()
        : SessionStore.slot(key, slotCount++);
  }

  private void hold(byte[] slot, SampleBlock block) {
    if (block.firstSample() < session.openingEnd()) {
      openingSlots.add(slot);
    } else {
      recentSlots.addLast(new Held(slot, block.endSample()));
    }
  }

  private List<SampleBlock> openingBlocks() {
    List<SampleBlock> blocks = new ArrayList<>();
    long end = 0;
    for (byte[] slot : openingSlots) {
      SampleBlock block = reader.reread(store.chunk(slot)).from(end);
      blocks.add(block);
      end = block.endSample();
    }
    return blocks;
  }
}

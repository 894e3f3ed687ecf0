package org.affectstream.features;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.affectstream.core.base.Limits;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SampleClock;
import org.affectstream.core.session.Session;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.features.SessionStore.Header;

/** An open {@link Session} whose needed chunks are in the store, so that it survives a restart. */
final class DurableSession {
  /** A slot, the end of the chunk in it, and its stored value if that is at hand. */
  private static final class Slot {
    final byte[] key;
    byte[] value = {};
    long endSample;

    Slot(byte[] key) {
      this.key = key;
    }
  }

  private record Stored(byte[] slot, Chunk chunk) {}

  private final SessionKey key;
  private final SessionStore store;
  private final ChunkReader reader;
  private final Session session;
  private final List<byte[]> openingSlots = new ArrayList<>();
  private final Deque<Slot> recentSlots = new ArrayDeque<>();
  private int nextSlot;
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

    for (Stored each : stored) {
      SampleBlock block = each.chunk().from(resumed.session.endSample());
      resumed.hold(new Slot(each.slot()), block);
      resumed.nextSlot = Math.max(resumed.nextSlot, SessionStore.numberOf(each.slot()) + 1);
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
      if (recentSlots.isEmpty() && block.firstSample() >= session.openingEnd()) {
        joinOpening();
      }
      Slot slot = freeSlot();
      slot.value = store.putChunk(slot.key, chunk.encoded(), slot.value);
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

  /**
   * The opening stays for as long as the session lasts. As a few long chunks it takes less memory,
   * and its keys do not slow down every later put, nor the broker's compaction.
   */
  private void joinOpening() {
    Layout layout = info().layout();
    Chunker chunker = new Chunker(layout, Limits.CHUNK_VALUES / layout.channels().size());
    List<SampleBlock> joined = new ArrayList<>();
    openingBlocks().forEach(block -> chunker.add(block, joined::add));
    chunker.flush(joined::add);
    for (int i = 0; i < joined.size(); i++) {
      store.putChunk(openingSlots.get(i), reader.encode(info(), joined.get(i)), new byte[0]);
    }
    List<byte[]> emptied = openingSlots.subList(joined.size(), openingSlots.size());
    emptied.forEach(store::deleteChunk);
    emptied.clear();
  }

  private Slot freeSlot() {
    Slot oldest = recentSlots.peekFirst();
    return oldest != null && oldest.endSample <= session.recentFrom()
        ? recentSlots.removeFirst()
        : new Slot(SessionStore.slot(key, nextSlot++));
  }

  private void hold(Slot slot, SampleBlock block) {
    if (block.firstSample() < session.openingEnd()) {
      openingSlots.add(slot.key);
    } else {
      slot.endSample = block.endSample();
      recentSlots.addLast(slot);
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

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

/**
 * An open {@link Session} that survives a restart. Its opening is in the store. Later chunks are
 * needed for seconds only, so they are left on the samples topic unless {@link #save} is called.
 */
final class DurableSession {
  /** The value of {@link #unsavedFrom} when the store has all that is needed. */
  static final long ALL_SAVED = Long.MAX_VALUE;

  private record Stored(byte[] slot, Chunk chunk) {}

  private record Saved(byte[] slot, long endSample) {}

  /** Where a chunk is on the samples topic. */
  private record Place(long offset, long firstSample) {}

  private final SessionKey key;
  private final SessionStore store;
  private final ChunkReader reader;
  private final Session session;
  private final List<byte[]> openingSlots = new ArrayList<>();
  private final Deque<Saved> saved = new ArrayDeque<>();

  /** Of the first unsaved chunk in each second of signal, oldest first. */
  private final List<Place> unsaved = new ArrayList<>();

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

  /** Rebuilds, as far as the store has it, the session that the chunk continues. */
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
      if (resumed.belongsToOpening(block)) {
        resumed.openingSlots.add(each.slot());
      } else {
        resumed.saved.add(new Saved(each.slot(), block.endSample()));
      }
      resumed.nextSlot = Math.max(resumed.nextSlot, SessionStore.numberOf(each.slot()) + 1);
      resumed.session.restore(block);
    }
    return resumed;
  }

  SessionInfo info() {
    return session.info();
  }

  /** Takes what is new in the chunk at that offset. Samples that were sent before count once. */
  void accept(Chunk chunk, long offset, ModelChoice choice, SessionResults results) {
    SampleBlock block = chunk.from(session.endSample());
    if (block.length() == 0) {
      return;
    }
    if (belongsToOpening(block)) {
      openingSlots.add(putInNewSlot(chunk.encoded()));
    } else {
      if (saved.isEmpty() && unsaved.isEmpty()) { // the first chunk after the opening
        joinOpening();
      }
      noteUnsaved(block, offset);
    }
    session.accept(block, choice, results);
    while (!saved.isEmpty() && saved.getFirst().endSample() <= session.recentFrom()) {
      store.deleteChunk(saved.removeFirst().slot());
    }
    while (unsaved.size() > 1 && unsaved.get(1).firstSample() <= session.recentFrom()) {
      unsaved.remove(0);
    }
  }

  /** Takes back a chunk that was processed before a restart. It gives no results again. */
  void restore(Chunk chunk, long offset) {
    SampleBlock block = chunk.from(session.endSample());
    if (block.length() > 0 && info().equals(chunk.info())) {
      noteUnsaved(block, offset);
      session.restore(block);
    }
  }

  /** From this offset on, the samples topic holds what is needed and not in the store. */
  long unsavedFrom() {
    return unsaved.isEmpty() ? ALL_SAVED : unsaved.get(0).offset();
  }

  /** Stores the needed chunks that are only on the samples topic. */
  void save() {
    if (!unsaved.isEmpty()) {
      for (SampleBlock block : joined(session.recentBlocks(unsaved.get(0).firstSample()))) {
        saved.add(new Saved(putInNewSlot(reader.encode(info(), block)), block.endSample()));
      }
      unsaved.clear();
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

  /** The first chunk always does, however late it starts: it says what the session is. */
  private boolean belongsToOpening(SampleBlock block) {
    return openingSlots.isEmpty() || block.firstSample() < session.openingEnd();
  }

  private void noteUnsaved(SampleBlock block, long offset) {
    if (unsaved.isEmpty()
        || block.firstSample() - unsaved.get(unsaved.size() - 1).firstSample()
            >= info().layout().rate()) {
      unsaved.add(new Place(offset, block.firstSample()));
    }
  }

  private byte[] putInNewSlot(byte[] encoded) {
    byte[] slot = SessionStore.slot(key, nextSlot++);
    store.putChunk(slot, encoded);
    return slot;
  }

  /** The opening stays for as long as the session lasts. As long chunks it takes less memory. */
  private void joinOpening() {
    List<SampleBlock> joined = joined(openingBlocks());
    for (int i = 0; i < joined.size(); i++) {
      store.putChunk(openingSlots.get(i), reader.encode(info(), joined.get(i)));
    }
    List<byte[]> emptied = openingSlots.subList(joined.size(), openingSlots.size());
    emptied.forEach(store::deleteChunk);
    emptied.clear();
  }

  private List<SampleBlock> joined(List<SampleBlock> blocks) {
    Layout layout = info().layout();
    Chunker chunker = new Chunker(layout, Limits.CHUNK_VALUES / layout.channels().size());
    List<SampleBlock> joined = new ArrayList<>();
    blocks.forEach(block -> chunker.add(block, joined::add));
    chunker.flush(joined::add);
    return joined;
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

package org.affectstream.features;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.affectstream.core.base.Limits;
import org.affectstream.core.session.Session;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.session.Chunk;

/**
 * One session's chunks in the store: its opening, and any later ones that had to be saved. They are
 * decoded one at a time, since an opening can be hundreds of megabytes.
 */
final class StoredSignal {
  private record Slot(int number, long firstSample, long endSample) {}

  private final SessionKey key;
  private final SessionInfo info;
  private final SessionStore store;
  private final ChunkReader reader;
  private final List<Slot> opening = new ArrayList<>();
  private final Deque<Slot> later = new ArrayDeque<>();

  /** How many of the opening's slots are known to stay. */
  private int kept;

  private int nextNumber;

  StoredSignal(SessionKey key, SessionInfo info, SessionStore store, ChunkReader reader) {
    this.key = key;
    this.info = info;
    this.store = store;
    this.reader = reader;
  }

  /** Gives the new session the stored samples before that index, and deletes the others. */
  void restore(Session session, long beforeSample, Consumer<Chunk> each) {
    opening.clear();
    later.clear();
    kept = 0;
    for (int number : store.slots(key)) {
      Chunk chunk = reader.reread(store.chunk(key, number)).from(session.endSample());
      SampleBlock block = chunk.block();
      if (block.firstSample() >= beforeSample) {
        store.deleteChunk(key, number);
        continue;
      }
      Slot slot = new Slot(number, block.firstSample(), block.endSample());
      (belongsToOpening(session, block) ? opening : later).add(slot);
      nextNumber = Math.max(nextNumber, number + 1);
      session.restore(block);
      each.accept(chunk);
    }
  }

  /** The first chunk always does, however late it starts: it says what the session is. */
  boolean belongsToOpening(Session session, SampleBlock block) {
    return opening.isEmpty() || block.firstSample() < session.openingEnd();
  }

  boolean hasLaterChunks() {
    return !later.isEmpty();
  }

  void addToOpening(SampleBlock block) {
    opening.add(put(nextNumber++, block));
  }

  void addLater(List<SampleBlock> blocks) {
    join(blocks, block -> later.add(put(nextNumber++, block)));
  }

  /** Deletes what neither a window nor a baseline can need any more. */
  void trim(Session session) {
    while (!later.isEmpty() && later.getFirst().endSample() <= session.recentFrom()) {
      store.deleteChunk(key, later.removeFirst().number());
    }
    while (kept < opening.size() && opening.get(kept).endSample() <= session.recentFrom()) {
      Slot slot = opening.get(kept);
      if (kept == 0 || session.baselineMayNeed(slot.firstSample(), slot.endSample())) {
        kept++;
      } else {
        store.deleteChunk(key, opening.remove(kept).number());
      }
    }
  }

  /** The opening stays for as long as the session lasts. As long chunks it takes less memory. */
  void joinOpening() {
    // There are never more joined chunks than were read, so no unread slot is written over.
    List<Slot> joined = new ArrayList<>();
    join(openingBlocks(), block -> joined.add(put(opening.get(joined.size()).number(), block)));
    opening
        .subList(joined.size(), opening.size())
        .forEach(slot -> store.deleteChunk(key, slot.number()));
    opening.clear();
    opening.addAll(joined);
    kept = opening.size();
  }

  Iterable<SampleBlock> openingBlocks() {
    List<Slot> slots = List.copyOf(opening);
    return () -> slots.stream().map(this::read).iterator();
  }

  private SampleBlock read(Slot slot) {
    return reader.reread(store.chunk(key, slot.number())).from(slot.firstSample()).block();
  }

  private Slot put(int number, SampleBlock block) {
    store.putChunk(key, number, reader.encode(info, block));
    return new Slot(number, block.firstSample(), block.endSample());
  }

  private void join(Iterable<SampleBlock> blocks, Consumer<SampleBlock> joined) {
    Layout layout = info.layout();
    Chunker chunker = new Chunker(layout, Limits.CHUNK_VALUES / layout.channels().size());
    blocks.forEach(block -> chunker.add(block, joined));
    chunker.flush(joined);
  }
}

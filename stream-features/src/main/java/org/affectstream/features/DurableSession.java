package org.affectstream.features;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SampleClock;
import org.affectstream.core.session.Session;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.runtime.session.Hashes;
import org.affectstream.runtime.session.Progress;

/**
 * An open {@link Session} that survives a restart. Its opening is in the store. Later chunks are
 * needed for seconds only, so they are left on the samples topic unless {@link #save} is called.
 */
final class DurableSession {
  /** The value of {@link #unsavedFrom} when the store has all that is needed. */
  static final long ALL_SAVED = Long.MAX_VALUE;

  /** Where a chunk is on the samples topic. */
  private record Place(long offset, long firstSample) {}

  private final SessionKey key;
  private final SessionInfo info;
  private final String description;
  private final SessionStore store;
  private final StoredSignal stored;
  private final RecentChecksums checksums = new RecentChecksums();

  /** Of the first unsaved chunk in each second of signal, oldest first. */
  private final List<Place> unsaved = new ArrayList<>();

  private Session session;
  private SessionHeader header;
  private Progress progress;
  private long heardMillis;

  private DurableSession(
      SessionInfo info, SessionHeader header, SessionStore store, ChunkReader reader) {
    key = new SessionKey(info.headset(), info.session());
    this.info = info;
    this.header = header;
    this.store = store;
    description = Hashes.ofDescription(info);
    progress = header.progress();
    heardMillis = header.touchedMillis();
    stored = new StoredSignal(key, info, store, reader);
    session = new Session(info, header.clock(), stored::openingBlocks);
    Layout layout = info.layout();
    long recentSamples = BandEnergies.WINDOWING.length(layout.rate());
    store.count(key, recentSamples * layout.channels().size() * Double.BYTES);
  }

  /** The first chunk must then be given to {@link #take}. */
  static DurableSession begin(
      Chunk first, Progress progress, Arrival arrival, SessionStore store, ChunkReader reader) {
    SampleClock clock = new SampleClock(first.block().firstSample(), first.block().time());
    SessionHeader header =
        new SessionHeader(clock, progress, arrival.nowMillis(), arrival.offset() - 1, false);
    store.putHeader(SessionKey.of(first), header);
    return new DurableSession(first.session(), header, store, reader);
  }

  /** Rebuilds, as far as the store has it, the session that the chunk continues. */
  static DurableSession resume(
      Chunk next, SessionHeader header, SessionStore store, ChunkReader reader) {
    SessionKey key = SessionKey.of(next);
    SessionInfo info =
        store.slots(key).stream()
            .findFirst()
            .map(slot -> reader.reread(store.chunk(key, slot)).session())
            .orElse(next.session());
    DurableSession resumed = new DurableSession(info, header, store, reader);
    resumed.restoreStored();
    return resumed;
  }

  Progress progress() {
    return progress;
  }

  /** When its newest chunk was processed. */
  long heardMillis() {
    return heardMillis;
  }

  /** Returns true while it has too little signal to have given a result. */
  boolean hasBarelyBegun() {
    return progress.coverage().count() < BandEnergies.WINDOWING.length(info.layout().rate());
  }

  /** Hashing a description takes longer than all else that a chunk needs, so it is kept. */
  String descriptionOf(Chunk chunk) {
    return info.equals(chunk.session()) ? description : Hashes.ofDescription(chunk.session());
  }

  boolean differsFromOriginal(Chunk repeat) {
    return repeat.block().length() > 0 && checksums.differs(repeat.block());
  }

  /** Takes the new samples, and gives the results that they complete. */
  void take(
      SampleBlock block,
      Progress after,
      Arrival arrival,
      ModelChoice choice,
      SessionResults results) {
    if (arrival.offset() <= header.settledOffset()) { // the broker has lost the end of its log
      settle(progress, arrival.offset() - 1);
    }
    boolean onlyAdvances = after.onlyAdvances(progress);
    progress = after;
    if (block.length() == 0) {
      return;
    }
    checksums.add(block);
    if (stored.belongsToOpening(session, block)) {
      stored.addToOpening(block);
    } else {
      if (!stored.hasLaterChunks() && unsaved.isEmpty()) { // the first chunk after the opening
        stored.joinOpening();
        onlyAdvances = false;
      }
      noteUnsaved(block, arrival.offset());
    }
    session.accept(block, choice, results);
    stored.trim(session);
    while (unsaved.size() > 1 && unsaved.get(1).firstSample() <= session.recentFrom()) {
      unsaved.remove(0);
    }
    if (!onlyAdvances || !session.clock().equals(header.clock())) {
      putHeader(arrival.nowMillis(), header.settledOffset());
    }
  }

  /** Makes a restart pass over the session's records up to this offset. */
  void settle(Progress after, long offset) {
    saveUnsaved();
    progress = after;
    putHeader(header.touchedMillis(), offset);
  }

  /** Drops the recent signal, and whatever is stored from that sample on. It leaves a gap. */
  void cutAt(long sample, long settledOffset) {
    unsaved.clear();
    session = new Session(info, session.clock(), stored::openingBlocks);
    stored.restore(session, sample, chunk -> {});
    putHeader(header.touchedMillis(), settledOffset);
  }

  /** Takes back a chunk that was processed before a restart. It gives no results again. */
  void restore(Chunk chunk, long offset, long sentMillis) {
    SampleBlock block = chunk.from(session.endSample()).block();
    if (offset > header.settledOffset() && block.length() > 0 && info.equals(chunk.session())) {
      noteUnsaved(block, offset);
      session.restore(block);
      checksums.add(block);
      progress = progress.reaching(chunk, sentMillis);
      heardMillis = Math.max(heardMillis, sentMillis);
    }
  }

  /** From this offset on, the samples topic holds what is needed and not in the store. */
  long unsavedFrom() {
    return unsaved.isEmpty() ? ALL_SAVED : unsaved.get(0).offset();
  }

  /** Stores the needed chunks that are only on the samples topic. */
  void save() {
    if (!unsaved.isEmpty()) {
      settle(progress, header.settledOffset());
    }
  }

  /** Stores the time, if the stored one is older than allowed. */
  void touch(long nowMillis, long allowedAgeMillis) {
    heardMillis = nowMillis;
    if (nowMillis - header.touchedMillis() > allowedAgeMillis) {
      putHeader(nowMillis, header.settledOffset());
    }
  }

  private void restoreStored() {
    boolean fromFirstRelease = progress.description().isEmpty();
    stored.restore(
        session,
        Long.MAX_VALUE,
        chunk -> {
          checksums.add(chunk.block());
          progress = progress.reaching(chunk, progress.sentMillis());
        });
    if (fromFirstRelease) { // it stored chunks without their times
      progress = Progress.upTo(description, session.endSample(), false);
    }
  }

  private void saveUnsaved() {
    if (!unsaved.isEmpty()) {
      stored.addLater(session.recentBlocks(unsaved.get(0).firstSample()));
      unsaved.clear();
    }
  }

  private void putHeader(long touchedMillis, long settledOffset) {
    header = new SessionHeader(session.clock(), progress, touchedMillis, settledOffset, false);
    store.putHeader(key, header);
  }

  private void noteUnsaved(SampleBlock block, long offset) {
    if (unsaved.isEmpty()
        || block.firstSample() - unsaved.get(unsaved.size() - 1).firstSample()
            >= info.layout().rate()) {
      unsaved.add(new Place(offset, block.firstSample()));
    }
  }
}

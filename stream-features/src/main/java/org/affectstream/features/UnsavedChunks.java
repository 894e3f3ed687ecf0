package org.affectstream.features;

import static org.affectstream.features.DurableSession.ALL_SAVED;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/** Keeps one partition's stored offset from which a restart must read the samples topic again. */
final class UnsavedChunks implements AutoCloseable {
  /*
   * Storing every chunk would write all samples to the broker twice. The topic has them already, so
   * the store only says where the needed ones start. That offset commits with the results, and may
   * be too low but never too high.
   *
   * A session that stalls would hold the offset back, until reading again was slow or retention had
   * taken its chunks. So chunks are stored after all when they are old or far behind, or at a stop.
   */

  static final Duration REVIEW_EVERY = Duration.ofMillis(500);

  /** Longer than a live session needs a chunk, even for the longest window. */
  static final Duration LONGEST = Duration.ofSeconds(15);

  /** A few seconds of reading. */
  static final long MOST_RECORDS = 100_000;

  /** How far the partition had been processed at that time. */
  private record Progress(long millis, long nextOffset) {}

  private final ProcessingContext context;
  private final SessionStore store;
  private final Collection<DurableSession> sessions;
  private final OrderlyStop stop;
  private final Deque<Progress> history = new ArrayDeque<>();
  private @Nullable Cancellable reviews;
  private long from;
  private long nextOffset;

  /** The collection is a view of the partition's open sessions. */
  UnsavedChunks(
      ProcessingContext context,
      SessionStore store,
      Collection<DurableSession> sessions,
      OrderlyStop stop) {
    this.context = context;
    this.store = store;
    this.sessions = sessions;
    this.stop = stop;
    from = store.unsavedFrom().orElse(ALL_SAVED);
    reviewWhileNeeded();
  }

  /** Any record moves the partition on. */
  void reach(long offset) {
    nextOffset = offset + 1;
  }

  /** To be called when the session has accepted a chunk. */
  void cover(DurableSession session) {
    if (stop.isRequested()) {
      session.save();
    }
    moveTo(Math.min(from, session.unsavedFrom()));
  }

  private void review(long nowMillis) {
    long saveBefore = stop.isRequested() ? ALL_SAVED : nextOffset - MOST_RECORDS;
    history.addLast(new Progress(nowMillis, nextOffset));
    while (nowMillis - history.getFirst().millis() >= LONGEST.toMillis()) {
      saveBefore = Math.max(saveBefore, history.removeFirst().nextOffset());
    }
    long lowest = ALL_SAVED;
    for (DurableSession session : sessions) {
      if (session.unsavedFrom() < saveBefore) {
        session.save();
      }
      lowest = Math.min(lowest, session.unsavedFrom());
    }
    moveTo(lowest);
  }

  private void moveTo(long offset) {
    if (offset == from) {
      return;
    }
    from = offset;
    if (offset == ALL_SAVED) {
      store.deleteUnsavedFrom();
    } else {
      store.putUnsavedFrom(offset);
    }
    reviewWhileNeeded();
  }

  /** Streams commits after each review, which an idle stage should not pay for. */
  private void reviewWhileNeeded() {
    if (from == ALL_SAVED) {
      close();
    } else if (reviews == null) {
      reviews = context.schedule(REVIEW_EVERY, PunctuationType.WALL_CLOCK_TIME, this::review);
      stop.waitFor(this);
    }
  }

  @Override
  public void close() {
    if (reviews != null) {
      reviews.cancel();
      reviews = null;
    }
    history.clear();
    stop.doNotWaitFor(this);
  }
}

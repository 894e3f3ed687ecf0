package org.affectstream.store.session;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.store.folder.DamagedFileException;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.parquet.Rows;
import org.affectstream.store.table.SampleTable;
import org.jspecify.annotations.Nullable;

/** Reads one session's chunks in order, with one file open. A damaged file's part is a gap. */
public final class ChunkCursor implements AutoCloseable {
  private final TopicFolder<Chunk> folder;
  private final Feedback feedback;
  private final Deque<Stretch> unread;
  private final Deque<Chunk> ready = new ArrayDeque<>();
  private @Nullable StoredFile<Chunk> open;
  private long endSample;
  private boolean ended;

  ChunkCursor(TopicFolder<Chunk> folder, List<Stretch> stretches, Feedback feedback) {
    this.folder = folder;
    this.feedback = feedback;
    unread = new ArrayDeque<>(stretches);
  }

  /** Null at the end. */
  public @Nullable Chunk next() {
    while (!ready.isEmpty() || !unread.isEmpty()) {
      if (ready.isEmpty()) {
        readNextStretch((file, rows) -> ready.addAll(file.read(rows)));
        continue;
      }
      Chunk chunk = ready.remove().from(endSample);
      if (chunk.block().length() > 0 || (chunk.last() && !ended)) {
        endSample = Math.max(endSample, chunk.block().endSample());
        ended = chunk.last();
        return chunk;
      }
    }
    return null;
  }

  @Override
  public void close() {
    if (open != null) {
      open.close();
      open = null;
    }
  }

  /** Passes over what ends before the sample, but never the last of the signal. */
  void skipTo(long sample) {
    while (unread.size() > 1 && unread.getFirst().endSample() <= sample) {
      unread.remove();
    }
  }

  void forEachTick(SampleTable.Ticks each) {
    while (!unread.isEmpty()) {
      readNextStretch(
          (file, rows) -> file.decode(in -> SampleTable.INSTANCE.readTicks(in, rows, each)));
    }
  }

  private void readNextStretch(BiConsumer<StoredFile<Chunk>, Rows> reader) {
    Stretch stretch = unread.remove();
    try {
      if (open == null || !open.path().equals(stretch.file())) {
        close();
        open = folder.open(stretch.file());
      }
      reader.accept(open, stretch.rows());
    } catch (DamagedFileException e) {
      feedback.warn(e.asWarning());
    }
  }
}

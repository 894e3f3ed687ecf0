package org.affectstream.store.table;

import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.avro.SampleChunk;
import org.jspecify.annotations.Nullable;

/**
 * A checked record of the samples topic.
 *
 * @param last whether the session ends with it
 */
public record Chunk(SessionInfo session, SampleBlock block, boolean last) {
  /** Throws {@link InputException} for a record that breaks the schema's rules. */
  public static Chunk of(SampleChunk record) {
    return new Chunk(Chunks.sessionOf(record), Chunks.blockOf(record), record.getLast());
  }

  /**
   * What this chunk adds to a session; null if it was all sent before.
   *
   * @param endSample the index just after the session's newest sample
   * @param ended whether its last chunk has been seen
   */
  public @Nullable Chunk beyond(long endSample, boolean ended) {
    if (block.length() > 0 && block.firstSample() >= endSample) {
      return this;
    }
    int known = (int) Math.max(0, Math.min(block.length(), endSample - block.firstSample()));
    if (known == block.length() && (ended || !last)) {
      return null;
    }
    return new Chunk(session, block.slice(known, block.length(), session.layout()), last);
  }
}

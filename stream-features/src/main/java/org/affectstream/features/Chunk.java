package org.affectstream.features;

import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;

/**
 * A checked record of the samples topic.
 *
 * @param encoded the bytes from which {@link ChunkReader#reread} gives it again
 */
record Chunk(SessionInfo info, SampleBlock block, boolean last, byte[] encoded) {
  SessionKey key() {
    return new SessionKey(info.headset(), info.session());
  }

  /** The part from that sample on, which is empty if all of it was seen before. */
  SampleBlock from(long sample) {
    int seen = (int) Math.min(block.length(), Math.max(0, sample - block.firstSample()));
    return block.slice(seen, block.length(), info.layout());
  }
}

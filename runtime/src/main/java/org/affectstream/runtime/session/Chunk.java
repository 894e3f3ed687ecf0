package org.affectstream.runtime.session;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.affectstream.core.base.InputException;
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
  /** Throws {@link InputException} for a value that breaks the schema's rules. */
  public static Chunk of(SampleChunk value) {
    return new Chunk(Chunks.sessionOf(value), Chunks.blockOf(value), value.getLast());
  }

  /** Also checks the key under which the value was sent. */
  public static Chunk of(byte @Nullable [] key, @Nullable SampleChunk value) {
    if (value == null) {
      throw new InputException("the record has no value");
    }
    if (!Arrays.equals(key, value.getHeadset().getBytes(StandardCharsets.UTF_8))) {
      throw new InputException(
          "the record's key must be its headset id in UTF-8, or its chunks could come out of order");
    }
    return of(value);
  }

  /** The part from that sample on, which is empty if the chunk ends before it. */
  public Chunk from(long sample) {
    int before = (int) Math.min(block.length(), Math.max(0, sample - block.firstSample()));
    return before == 0
        ? this
        : new Chunk(session, block.slice(before, block.length(), session.layout()), last);
  }
}

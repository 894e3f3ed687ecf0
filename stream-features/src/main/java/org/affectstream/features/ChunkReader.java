package org.affectstream.features;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.affectstream.core.base.InputException;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** Decodes and checks the records of the samples topic. */
final class ChunkReader {
  private final String topic;
  private final Serde<SampleChunk> serde;

  ChunkReader(ClientSettings settings) {
    topic = settings.topic(Topic.SAMPLES);
    serde = settings.serde(Topic.SAMPLES);
  }

  /** Throws an InputException or a SerializationException for a record that cannot be used. */
  Chunk read(byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    if (value == null) {
      throw new InputException("the record has no value");
    }
    SampleChunk chunk = serde.deserializer().deserialize(topic, headers, value);
    if (key == null || !Arrays.equals(key, chunk.getHeadset().getBytes(StandardCharsets.UTF_8))) {
      throw new InputException(
          "the record's key must be its headset id in UTF-8, or its chunks could come out of order");
    }
    // A header may be what names the schema, and headers are not kept.
    boolean selfContained = !headers.iterator().hasNext();
    return checked(chunk, selfContained ? value : serde.serializer().serialize(topic, chunk));
  }

  /** The bytes of a block to be kept. Its time is left out: the session's clock has that. */
  byte[] encode(SessionInfo info, SampleBlock block) {
    return serde
        .serializer()
        .serialize(topic, Chunks.toChunk(info, block.movedTo(block.firstSample(), 0), false));
  }

  Chunk reread(byte[] encoded) {
    return checked(serde.deserializer().deserialize(topic, encoded), encoded);
  }

  private static Chunk checked(SampleChunk chunk, byte[] encoded) {
    return new Chunk(Chunks.sessionOf(chunk), Chunks.blockOf(chunk), chunk.getLast(), encoded);
  }
}

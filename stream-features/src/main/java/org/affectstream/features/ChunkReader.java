package org.affectstream.features;

import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** Decodes and checks the records of the samples topic, and the chunks in the store. */
final class ChunkReader {
  private final String topic;
  private final Serde<SampleChunk> serde;

  ChunkReader(ClientSettings settings) {
    topic = settings.topic(Topic.SAMPLES);
    serde = settings.serde(Topic.SAMPLES);
  }

  /** Throws an InputException or a SerializationException for a record that cannot be used. */
  Chunk read(byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    return Chunk.of(
        key, value == null ? null : serde.deserializer().deserialize(topic, headers, value));
  }

  /** The bytes from which {@link #reread} gives the block again. */
  byte[] encode(SessionInfo info, SampleBlock block) {
    return serde.serializer().serialize(topic, Chunks.toChunk(info, block, false));
  }

  Chunk reread(byte[] encoded) {
    return Chunk.of(serde.deserializer().deserialize(topic, encoded));
  }
}

package org.affectstream.schemas;

import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * The wire format with no registry: a schema's id is its topic's place in {@link Topic#ALL}, from
 * 1. For topologies under test; no other client could read these records.
 */
public final class OfflineSerde implements Serde<SpecificRecord> {
  private @Nullable WireFormat format;

  @Override
  public void configure(Map<String, ?> config, boolean isKey) {
    Topic<?> topic = AvroSerde.topicOf(config);
    int id = Topic.ALL.indexOf(topic) + 1;
    format = new WireFormat(topic, name -> id, OfflineSerde::schemaWithId);
  }

  @Override
  public Serializer<SpecificRecord> serializer() {
    return Objects.requireNonNull(format);
  }

  @Override
  public Deserializer<SpecificRecord> deserializer() {
    return Objects.requireNonNull(format);
  }

  private static Schema schemaWithId(int id) {
    if (id < 1 || id > Topic.ALL.size()) {
      throw new SerializationException("there is no schema with the id " + id);
    }
    return Topic.ALL.get(id - 1).schema();
  }
}

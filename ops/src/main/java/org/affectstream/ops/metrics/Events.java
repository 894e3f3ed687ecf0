package org.affectstream.ops.metrics;

import java.util.Optional;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/** Decodes one topic for an onlooker, who leaves what cannot be read to the stages. */
final class Events<V extends SpecificRecord> {
  private final String name;
  private final Deserializer<V> decoder;

  Events(ClientSettings settings, Topic<V> topic) {
    this.name = settings.topic(topic);
    this.decoder = settings.serde(topic).deserializer();
  }

  /** Empty if the record is from another topic, or cannot be read. */
  Optional<V> in(ConsumerRecord<String, byte[]> record) {
    try {
      return record.topic().equals(name)
          ? Optional.ofNullable(decoder.deserialize(name, record.headers(), record.value()))
          : Optional.empty();
    } catch (SerializationException unreadable) {
      return Optional.empty();
    }
  }
}

package org.affectstream.schemas;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Avro in Confluent's wire format, with schemas under the subject {@code <topic>-value}. It is
 * configured like Confluent's own serde: by {@code schema.registry.url}, {@code
 * specific.avro.value.type} and, if needed, {@code basic.auth.user.info} or {@code
 * bearer.auth.token}.
 */
public final class AvroSerde implements Serde<SpecificRecord> {
  static final String REGISTRY_URL = "schema.registry.url";
  static final String VALUE_TYPE = "specific.avro.value.type";

  /** A client to share, so that what one serde has learnt outlives an outage of the registry. */
  static final String REGISTRY_CLIENT = "affect.registry.client";

  private @Nullable WireFormat format;

  @Override
  public void configure(Map<String, ?> config, boolean isKey) {
    RegistryClient registry =
        config.get(REGISTRY_CLIENT) instanceof RegistryClient shared
            ? shared
            : new RegistryClient(asText(config.get(REGISTRY_URL)), asText(config));
    Topic<?> topic = topicOf(config);
    format = new WireFormat(topic, name -> registry.idOf(name, topic), registry::schemaWithId);
  }

  @Override
  public Serializer<SpecificRecord> serializer() {
    return configured();
  }

  @Override
  public Deserializer<SpecificRecord> deserializer() {
    return configured();
  }

  static Topic<?> topicOf(Map<String, ?> config) {
    String name = String.valueOf(config.get(VALUE_TYPE));
    return Topic.ALL.stream()
        .filter(topic -> topic.type().getName().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new InputException(VALUE_TYPE + " must name an event's class, got " + name));
  }

  private WireFormat configured() {
    return Objects.requireNonNull(format, "the serde has not been configured");
  }

  private static Map<String, String> asText(Map<String, ?> config) {
    Map<String, String> text = new HashMap<>();
    config.forEach((key, value) -> text.put(key, asText(value)));
    return text;
  }

  /** Kafka's configuration may give a list as such, or as text with commas. */
  private static String asText(@Nullable Object value) {
    return value instanceof List<?> list
        ? list.stream().map(String::valueOf).collect(Collectors.joining(","))
        : String.valueOf(value);
  }
}

package org.affectstream.schemas;

import java.util.Map;
import java.util.function.Supplier;
import org.affectstream.core.base.InputException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Loads the serde that the settings name, holds it to the type of its topic, and keeps it from
 * blaming a record for the registry's faults.
 */
final class NamedSerde {
  private NamedSerde() {}

  static <V> Serde<V> load(String className, Map<String, Object> config, Class<V> type) {
    Serde<V> serde = instantiate(className);
    try {
      serde.configure(config, false);
    } catch (ConfigException e) {
      throw new InputException(className + " refuses its settings: " + e.getMessage(), e);
    }
    return Serdes.serdeFrom(
        new Writing<>(serde.serializer()), new Reading<>(serde.deserializer(), type));
  }

  @SuppressWarnings("unchecked") // Reading tests every value that comes out.
  private static <V> Serde<V> instantiate(String className) {
    String setting = ClientSettings.SERDE + "=" + className;
    try {
      return Class.forName(className).asSubclass(Serde.class).getConstructor().newInstance();
    } catch (ClassNotFoundException e) {
      throw new InputException(setting + ": no such class; add its jars to AFFECT_CLASS_PATH", e);
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new InputException(setting + ": is not a Kafka Serde with a public constructor", e);
    }
  }

  private static <T> T sortingFaults(Supplier<T> call) {
    try {
      return call.get();
    } catch (InputException ours) {
      throw ours;
    } catch (RuntimeException e) {
      throw RegistryFaults.sorted(e);
    }
  }

  private record Writing<V>(Serializer<V> inner) implements Serializer<V> {
    @Override
    public byte[] serialize(String topic, V value) {
      return sortingFaults(() -> inner.serialize(topic, value));
    }

    @Override
    public byte[] serialize(String topic, Headers headers, V value) {
      return sortingFaults(() -> inner.serialize(topic, headers, value));
    }
  }

  private record Reading<V>(Deserializer<?> inner, Class<V> type) implements Deserializer<V> {
    @Override
    public @Nullable V deserialize(String topic, byte[] data) {
      return checked(sortingFaults(() -> inner.deserialize(topic, data)));
    }

    @Override
    public @Nullable V deserialize(String topic, Headers headers, byte[] data) {
      return checked(sortingFaults(() -> inner.deserialize(topic, headers, data)));
    }

    private @Nullable V checked(@Nullable Object value) {
      if (value != null && !type.isInstance(value)) {
        throw new SerializationException(
            "it is a " + value.getClass().getSimpleName() + ", not a " + type.getSimpleName());
      }
      return type.cast(value);
    }
  }
}

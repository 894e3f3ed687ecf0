package org.affectstream.schemas;

import java.util.Map;
import org.affectstream.core.base.InputException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/** Loads the serde that the settings name, and holds it to the type of its topic. */
final class NamedSerde {
  private NamedSerde() {}

  static <V> Serde<V> load(String className, Map<String, Object> config, Class<V> type) {
    Serde<V> serde = instantiate(className);
    serde.configure(config, false);
    return Serdes.serdeFrom(serde.serializer(), new TypeCheck<>(serde.deserializer(), type));
  }

  @SuppressWarnings("unchecked") // TypeCheck tests every value that comes out.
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

  private record TypeCheck<V>(Deserializer<?> inner, Class<V> type) implements Deserializer<V> {
    @Override
    public @Nullable V deserialize(String topic, byte[] data) {
      return checked(inner.deserialize(topic, data));
    }

    @Override
    public @Nullable V deserialize(String topic, Headers headers, byte[] data) {
      return checked(inner.deserialize(topic, headers, data));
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

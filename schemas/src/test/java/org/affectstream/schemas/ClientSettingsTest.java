package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientSettingsTest {
  /** Stands where Confluent's serde would, and keeps what it was configured with. */
  public static final class OtherSerde implements Serde<Object> {
    static Map<String, ?> configured;

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
      configured = config;
    }

    @Override
    public Serializer<Object> serializer() {
      return (topic, value) -> new byte[] {42};
    }

    @Override
    public Deserializer<Object> deserializer() {
      return (topic, bytes) -> bytes[0] == 42 ? WireFormatTest.chunk() : "something else";
    }
  }

  private static ClientSettings with(Map<String, String> user) {
    return ClientSettings.of("localhost:1", "http://localhost:2", "lab", user);
  }

  @Test
  void aSettingSwapsInAnotherSerdeAndConfiguresItAsConfluentsExpects() {
    Serde<SampleChunk> serde =
        with(Map.of("affect.serde", OtherSerde.class.getName(), "use.latest.version", "true"))
            .serde(Topic.SAMPLES);

    assertThat(serde.serializer().serialize("t", WireFormatTest.chunk())).containsExactly(42);
    assertThat(serde.deserializer().deserialize("t", new byte[] {42}))
        .isEqualTo(WireFormatTest.chunk());
    assertThat(
            Stream.of("schema.registry.url", "specific.avro.reader", "use.latest.version")
                .map(key -> OtherSerde.configured.get(key).toString()))
        .containsExactly("http://localhost:2", "true", "true");
    assertThatThrownBy(() -> serde.deserializer().deserialize("t", new byte[] {1}))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("not a SampleChunk");
  }

  @ParameterizedTest
  @CsvSource({"no.such.Serde, no such class", "java.lang.String, not a Kafka Serde"})
  void aWrongSerdeIsNamed(String name, String why) {
    assertThatThrownBy(() -> with(Map.of("affect.serde", name)).serde(Topic.SAMPLES))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, why);
  }

  @Test
  void theUsersPropertiesWinExceptThoseThatTellStagesApart() {
    Properties defaults = new Properties();
    defaults.putAll(Map.of("linger.ms", "5", "group.id", "lab-store", "client.id", "ours"));
    ClientSettings settings =
        with(
            Map.of(
                "linger.ms",
                "50",
                "group.id",
                "mine",
                "producer.client.id",
                "p",
                "basic.auth.user.info",
                "a:b"));

    assertThat(settings.producerProperties(defaults))
        .containsEntry("linger.ms", "50")
        .containsEntry("client.id", "p")
        .doesNotContainKey("basic.auth.user.info");
    assertThat(settings.consumerProperties(defaults))
        .containsEntry("group.id", "lab-store")
        .containsEntry("client.id", "ours")
        .containsEntry("isolation.level", "read_committed");
    assertThat(settings.streamsProperties(defaults))
        .containsEntry("processing.guarantee", "exactly_once_v2");
  }

  @ParameterizedTest
  @CsvSource({
    "localhost, http://localhost:2, a, --kafka must be HOST:PORT",
    "localhost:99999, http://localhost:2, a, --kafka must be HOST:PORT",
    "localhost:1, ftp://me:hunter2@localhost, a, --registry must be a URL",
    "localhost:1, http://me:hunter2 x@localhost, a, --registry must be a URL",
    "localhost:1, http://localhost:2, a/b, the prefix 'a/b'"
  })
  void aBadAddressOrPrefixIsRefused(String kafka, String registry, String prefix, String why) {
    assertThatThrownBy(() -> ClientSettings.of(kafka, registry, prefix, Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(why)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void theRegistrysUrlIsShownWithoutItsPassword() {
    assertThat(
            ClientSettings.of("localhost:1", "https://me:hunter2@localhost:2/", "a", Map.of())
                .registry()
                .url())
        .isEqualTo("https://localhost:2");
  }
}

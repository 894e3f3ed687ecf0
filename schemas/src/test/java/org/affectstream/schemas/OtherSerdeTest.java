package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.InvalidNumberEncodingException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The settings and exceptions here are those in the source of Confluent's Avro serde. */
class OtherSerdeTest {
  public static final class Failing implements Serde<Object> {
    static Map<String, Object> configured;
    static Supplier<RuntimeException> failure;

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
      configured = new HashMap<>(config);
    }

    @Override
    public Serializer<Object> serializer() {
      return (topic, value) -> {
        throw failure.get();
      };
    }

    @Override
    public Deserializer<Object> deserializer() {
      return (topic, bytes) -> {
        throw failure.get();
      };
    }
  }

  private static final class RestClientException extends Exception {
    RestClientException(int code) {
      super("Refused; error code: " + code);
    }
  }

  static Stream<RuntimeException> faultsOfTheRegistry() {
    IOException notJson = new IOException("Unexpected character '<'");
    notJson.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement(
              "io.confluent.kafka.schemaregistry.client.rest.RestService", "send", null, 1)
        });
    return Stream.of(
        wrapped(new ConnectException("Connection refused")),
        wrapped(new SSLHandshakeException("PKIX path building failed")),
        wrapped(new RestClientException(40101)),
        wrapped(new RestClientException(404)),
        wrapped(notJson),
        new TimeoutException("Error retrieving", new SocketTimeoutException()),
        new AuthenticationException("Error retrieving", new RestClientException(401)));
  }

  static Stream<RuntimeException> faultsOfTheRecord() {
    return Stream.of(
        new SerializationException("Unknown magic byte!"),
        wrapped(new EOFException()),
        wrapped(new InvalidNumberEncodingException("Invalid int encoding")),
        wrapped(new RestClientException(40403)));
  }

  @ParameterizedTest
  @MethodSource("faultsOfTheRegistry")
  void aFaultOfTheRegistryIsNotTheRecords(RuntimeException failure) {
    Failing.failure = () -> failure;
    Serde<SampleChunk> serde = serde("http://localhost:2", Map.of());

    assertThatThrownBy(() -> serde.deserializer().deserialize("t", new byte[1]))
        .isInstanceOf(RegistryUnavailableException.class);
    assertThatThrownBy(() -> serde.serializer().serialize("t", WireFormatTest.chunk()))
        .isInstanceOf(RegistryUnavailableException.class);
  }

  @ParameterizedTest
  @MethodSource("faultsOfTheRecord")
  void aFaultOfTheRecordStaysOne(RuntimeException failure) {
    Failing.failure = () -> failure;

    assertThatThrownBy(
            () ->
                serde("http://localhost:2", Map.of()).deserializer().deserialize("t", new byte[1]))
        .isSameAs(failure);
  }

  @Test
  void itIsToldWhereTheCredentialsAre() {
    serde("http://me:secret@localhost:2", Map.of("basic.auth.credentials.source", "URL"));
    assertThat(Failing.configured)
        .containsEntry("schema.registry.url", "http://localhost:2")
        .containsEntry("basic.auth.credentials.source", "USER_INFO")
        .containsEntry("basic.auth.user.info", "me:secret")
        .containsEntry("avro.remove.java.properties", "true");

    serde("http://localhost:2", Map.of("bearer.auth.token", "secret"));
    assertThat(Failing.configured)
        .containsEntry("bearer.auth.credentials.source", "STATIC_TOKEN")
        .doesNotContainKey("basic.auth.credentials.source");
  }

  private static SerializationException wrapped(Exception cause) {
    return new SerializationException("Error retrieving Avro value schema for id 1", cause);
  }

  private static Serde<SampleChunk> serde(String url, Map<String, String> config) {
    return ClientSettings.of("localhost:1", url, "a", config)
        .with(ClientSettings.SERDE, Failing.class.getName())
        .serde(Topic.SAMPLES);
  }
}

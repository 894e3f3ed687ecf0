package org.affectstream.schemas;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.net.ssl.SSLSocketFactory;
import org.affectstream.core.base.InputException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/**
 * TLS to the registry, from Kafka's own {@code ssl.*} settings with {@code schema.registry.} first.
 */
final class RegistryTls {
  private static final String PREFIX = "schema.registry.";

  private RegistryTls() {}

  /** Empty if there are no such settings, so that the JDK's trusted authorities apply. */
  static Optional<SSLSocketFactory> sockets(Map<String, String> config) {
    Map<String, String> own =
        config.entrySet().stream()
            .filter(entry -> entry.getKey().startsWith(PREFIX + "ssl."))
            .collect(
                Collectors.toMap(
                    entry -> entry.getKey().substring(PREFIX.length()), Map.Entry::getValue));
    if (own.isEmpty()) {
      return Optional.empty();
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(
          new AbstractConfig(new ConfigDef().withClientSslSupport(), own, false).values());
      return Optional.of(factory.sslContext().getSocketFactory());
    } catch (KafkaException e) {
      throw new InputException(
          "the schema.registry.ssl.* settings in --config cannot be used: " + e.getMessage(), e);
    }
  }
}

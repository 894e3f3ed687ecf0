package org.affectstream.ops.cli.common;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.logging.Secrets;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command finds its cluster: a flag, else its variable, else the file, else the default. */
public final class ClientFlags {
  private static final int CONFIG_BYTES = 1 << 20;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      order = 900,
      description = "The broker (default: localhost:9092, or AFFECT_KAFKA).")
  private @Nullable String kafka;

  @Option(
      names = "--registry",
      paramLabel = "URL",
      order = 901,
      description = "The schema registry (default: http://localhost:8081, or AFFECT_REGISTRY).")
  private @Nullable String registry;

  @Option(
      names = "--prefix",
      paramLabel = "NAME",
      order = 902,
      description = "The start of the topics' names (default: affect, or AFFECT_PREFIX).")
  private @Nullable String prefix;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      order = 903,
      description = "Any Kafka properties, such as TLS and SASL (or AFFECT_CONFIG).")
  private @Nullable String config;

  private @Nullable Map<String, String> properties;

  public ClientSettings settings() {
    Map<String, String> file = file();
    return ClientSettings.of(
        given(kafka, "AFFECT_KAFKA")
            .orElse(file.getOrDefault("bootstrap.servers", ClientSettings.DEFAULT_KAFKA)),
        given(registry, "AFFECT_REGISTRY")
            .orElse(file.getOrDefault("schema.registry.url", ClientSettings.DEFAULT_REGISTRY)),
        prefix(file),
        file);
  }

  /** The user's prefix and properties, on a cluster that the command has started itself. */
  public ClientSettings settingsOn(ClientSettings local) {
    Map<String, String> file = new HashMap<>(file());
    local
        .property(Cluster.TIMEOUT_SECONDS)
        .ifPresent(seconds -> file.putIfAbsent(Cluster.TIMEOUT_SECONDS, seconds));
    return ClientSettings.of(local.kafka(), local.registry().url(), prefix(file), file);
  }

  private String prefix(Map<String, String> file) {
    return given(prefix, "AFFECT_PREFIX")
        .orElse(file.getOrDefault("affect.prefix", ClientSettings.DEFAULT_PREFIX));
  }

  /** Whether the user named a broker, in any of the three ways. */
  public boolean namesBroker() {
    return given(kafka, "AFFECT_KAFKA").isPresent() || file().containsKey("bootstrap.servers");
  }

  /** Whether the user named a registry, in any of the three ways. */
  public boolean namesRegistry() {
    return given(registry, "AFFECT_REGISTRY").isPresent()
        || file().containsKey("schema.registry.url");
  }

  private static Optional<String> given(@Nullable String flag, String variable) {
    return Optional.ofNullable(flag)
        .or(() -> Optional.ofNullable(System.getenv(variable)).filter(value -> !value.isBlank()));
  }

  /** Read once, since it may be a pipe from a store of secrets. */
  private Map<String, String> file() {
    if (properties == null) {
      properties = given(config, "AFFECT_CONFIG").map(name -> read(Path.of(name))).orElse(Map.of());
      properties.forEach(Secrets::addFrom);
    }
    return properties;
  }

  private static Map<String, String> read(Path file) {
    Properties properties = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(CONFIG_BYTES + 1);
      String text = new String(bytes, StandardCharsets.UTF_8);
      if (text.startsWith("\uFFFD\uFFFD")) {
        text = new String(bytes, StandardCharsets.UTF_16); // as PowerShell's > saves it
      }
      if (bytes.length > CONFIG_BYTES || text.indexOf(0) >= 0) {
        throw new InputException(file + ": is not a text file of key=value lines, under 1 MB");
      }
      properties.load(new StringReader(text.replaceFirst("^\uFEFF", "")));
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such file (given as --config or AFFECT_CONFIG)", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(file + ": cannot be read as key=value lines: " + e.getMessage(), e);
    }
    return properties.stringPropertyNames().stream()
        .collect(Collectors.toMap(key -> key, key -> properties.getProperty(key).strip()));
  }
}

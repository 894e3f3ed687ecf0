package org.affectstream.ops.cli.common;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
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

  public ClientSettings settings() {
    return settings(ClientSettings.DEFAULT_KAFKA, ClientSettings.DEFAULT_REGISTRY);
  }

  /** The settings, with these addresses where the user gave none. */
  public ClientSettings settings(String defaultKafka, String defaultRegistry) {
    Map<String, String> file = file();
    return ClientSettings.of(
        given(kafka, "AFFECT_KAFKA").orElse(file.getOrDefault("bootstrap.servers", defaultKafka)),
        given(registry, "AFFECT_REGISTRY")
            .orElse(file.getOrDefault("schema.registry.url", defaultRegistry)),
        given(prefix, "AFFECT_PREFIX")
            .orElse(file.getOrDefault("affect.prefix", ClientSettings.DEFAULT_PREFIX)),
        file);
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

  private Map<String, String> file() {
    return given(config, "AFFECT_CONFIG").map(name -> read(Path.of(name))).orElse(Map.of());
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

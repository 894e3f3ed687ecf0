package org.affectstream.schemas;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the pipeline asks of a Confluent-compatible schema registry. Answers are kept, so an outage
 * matters only to a record whose schema has not been seen before.
 */
public final class RegistryClient {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryClient.class);
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final long FIRST_PAUSE_MILLIS = 250;
  private static final long LONGEST_PAUSE_MILLIS = 2_000;

  private final List<RegistryHttp> servers;
  private final boolean mayRegister;
  private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();
  private final Map<Integer, Schema> schemasById = new ConcurrentHashMap<>();

  /** The server that last answered, which is asked first. */
  private volatile int preferred;

  RegistryClient(String urls, Map<String, String> config) {
    this.servers = RegistryHttp.all(urls, config);
    this.mayRegister = !"false".equalsIgnoreCase(config.get("auto.register.schemas"));
  }

  /** The URL, or several with commas between them, without any credentials. */
  public String url() {
    return servers.stream().map(RegistryHttp::url).collect(Collectors.joining(","));
  }

  RegistryLogin login() {
    return servers.get(0).login();
  }

  /** Throws {@link InputException}, within seconds, unless a registry answers and lets us in. */
  public void check() {
    try {
      RegistryHttp.Reply reply = call("/subjects", null);
      if (!reply.ok() || !reply.body().isArray()) {
        throw new InputException(
            url()
                + " does not answer like a schema registry (HTTP "
                + reply.status()
                + "); check --registry");
      }
    } catch (RegistryUnavailableException e) {
      throw new InputException(
          e.getMessage() + ". Start one with 'affect up', or name yours with --registry", e);
    }
  }

  /** The id of the topic's schema, which is registered first if need be. */
  public int idOf(String topicName, Topic<?> topic) {
    Integer known = idsByTopic.get(topicName);
    if (known != null) {
      return known;
    }
    String subject = topicName + "-value";
    String path = "/subjects/" + subject + (mayRegister ? "/versions" : "");
    String body = Json.line(Map.of("schema", portable(topic.schema())));
    RegistryHttp.Reply reply = patiently(() -> call(path, body));
    if (!reply.ok() || !reply.body().path("id").isInt()) {
      throw new InputException(
          "the registry at "
              + url()
              + " refuses the schema of "
              + subject
              + ": "
              + reply.message()
              + ". Another --prefix gives topics of your own");
    }
    int id = reply.body().path("id").intValue();
    schemasById.put(id, topic.schema());
    idsByTopic.put(topicName, id);
    return id;
  }

  Schema schemaWithId(int id) {
    Schema known = schemasById.get(id);
    if (known != null) {
      return known;
    }
    String text = patiently(() -> schemaText(id));
    try {
      Schema schema = new Schema.Parser().parse(text);
      schemasById.put(id, schema);
      return schema;
    } catch (RuntimeException e) { // Avro's parser throws several kinds.
      throw new SerializationException(
          "the schema with the id " + id + " is not a self-contained Avro schema", e);
    }
  }

  /** Only the registry's own word that there is no such schema is held against the record. */
  private String schemaText(int id) {
    RegistryHttp.Reply reply;
    try {
      reply = call("/schemas/ids/" + id, null);
    } catch (InputException refused) {
      // A reader takes an InputException to mean a bad record, so it must not be the cause either.
      throw new RegistryUnavailableException(Failures.describe(refused));
    }
    if (reply.body().path("error_code").asInt() == RegistryFaults.NO_SUCH_SCHEMA) {
      throw new SerializationException("the registry has no schema with the id " + id);
    }
    if (!reply.ok() || !reply.body().path("schema").isTextual()) {
      throw new RegistryUnavailableException(
          url() + " does not answer like a schema registry (" + reply.message() + ")");
    }
    return reply.body().path("schema").textValue();
  }

  /** The schema as in its .avsc file, without the hints that Avro's Java generator adds. */
  private static String portable(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }

  /** Asks each server in turn. If none serves us, a refusal says more than an outage does. */
  private RegistryHttp.Reply call(String path, @Nullable String body) {
    RuntimeException failure = null;
    int first = preferred;
    for (int tried = 0; tried < servers.size(); tried++) {
      int server = (first + tried) % servers.size();
      try {
        RegistryHttp.Reply reply = servers.get(server).call(path, body);
        preferred = server;
        return reply;
      } catch (InputException | RegistryUnavailableException e) {
        failure = failure instanceof InputException ? failure : e;
      }
    }
    throw Objects.requireNonNull(failure);
  }

  private static <T> T patiently(Supplier<T> call) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      try {
        return call.get();
      } catch (RegistryUnavailableException e) {
        if (System.nanoTime() - deadline > 0) {
          throw e;
        }
        if (pause == FIRST_PAUSE_MILLIS) {
          LOG.warn("{}; waiting for it", e.getMessage());
        }
      }
      try {
        Thread.sleep(pause);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }
}

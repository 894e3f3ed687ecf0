package org.affectstream.schemas;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.apache.avro.AvroRuntimeException;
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
  private static final long RETRY_MILLIS = 250;

  private final RegistryHttp http;
  private final boolean mayRegister;
  private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();
  private final Map<Integer, Schema> schemasById = new ConcurrentHashMap<>();

  RegistryClient(String url, Map<String, String> config) {
    this.http = new RegistryHttp(url, config);
    this.mayRegister = !"false".equalsIgnoreCase(config.get("auto.register.schemas"));
  }

  /** The URL, without any credentials that it was given with. */
  public String url() {
    return http.url();
  }

  /** Throws {@link InputException}, within seconds, unless a registry answers and lets us in. */
  public void check() {
    try {
      RegistryHttp.Reply reply = http.call("/subjects", null);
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
    RegistryHttp.Reply reply =
        patiently(
            "/subjects/" + subject + (mayRegister ? "/versions" : ""),
            Json.line(Map.of("schema", portable(topic.schema()))));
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
    RegistryHttp.Reply reply = patiently("/schemas/ids/" + id, null);
    if (reply.status() == 404 && reply.body().has("error_code")) {
      throw new SerializationException("the registry has no schema with the id " + id);
    }
    if (!reply.ok()) {
      throw new RegistryUnavailableException(
          "the registry at " + url() + " fails: " + reply.message());
    }
    try {
      Schema schema = new Schema.Parser().parse(reply.body().path("schema").asText());
      schemasById.put(id, schema);
      return schema;
    } catch (AvroRuntimeException e) {
      throw new SerializationException(
          "the schema with the id " + id + " is not a self-contained Avro schema", e);
    }
  }

  /** The schema as in its .avsc file, without the hints that Avro's Java generator adds. */
  private static String portable(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }

  private RegistryHttp.Reply patiently(String path, @Nullable String body) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (int attempt = 0; ; attempt++) {
      try {
        return http.call(path, body);
      } catch (RegistryUnavailableException e) {
        if (System.nanoTime() - deadline > 0) {
          throw e;
        }
        if (attempt == 0) {
          LOG.warn("{}; waiting for it", e.getMessage());
        }
      }
      try {
        Thread.sleep(RETRY_MILLIS);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }
}

package org.affectstream.schemas;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * How to reach a cluster: the broker, the registry, the prefix of the topics, and the user's own
 * properties. Immutable.
 *
 * <p>A client's properties come in three layers, each winning over the one before: the defaults
 * here, the caller's, and the user's. A user's property applies to every client, or to one kind if
 * it starts with {@code producer.}, {@code consumer.} or {@code admin.}.
 */
public final class ClientSettings {
  public static final String DEFAULT_KAFKA = "localhost:9092";
  public static final String DEFAULT_REGISTRY = "http://localhost:8081";
  public static final String DEFAULT_PREFIX = "affect";

  /** The property that names the class of the serde for values. */
  public static final String SERDE = "affect.serde";

  /** The property that says how many brokers keep a new topic. Unset, the cluster decides. */
  public static final String REPLICATION = "affect.replication";

  /** The largest record on any topic, in bytes. */
  public static final int RECORD_BYTES = 2 << 20;

  private static final String GROUP_PROTOCOL = "group.protocol";
  private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

  /** What tells one stage from another. One file for all commands must not make them alike. */
  private static final Set<String> NOT_FOR_USERS =
      Set.of(
          "application.id",
          "group.id",
          "transactional.id",
          "bootstrap.servers",
          "key.serializer",
          "value.serializer",
          "key.deserializer",
          "value.deserializer");

  private final String kafka;
  private final RegistryClient registry;
  private final String prefix;
  private final Map<String, String> user;

  private ClientSettings(
      String kafka, RegistryClient registry, String prefix, Map<String, String> user) {
    if (!PREFIX.matcher(prefix).matches()) {
      throw new InputException(
          "the prefix '"
              + prefix
              + "' must be 1 to 100 letters, digits, dots, dashes or underscores, and start with a letter or digit");
    }
    this.kafka = kafka;
    this.registry = registry;
    this.prefix = prefix;
    this.user = Map.copyOf(user);
  }

  /**
   * @param kafka HOST:PORT, or several with commas between them
   * @param registry the registry's URL, or several with commas between them
   * @param user the properties of {@code --config}
   */
  public static ClientSettings of(
      String kafka, String registry, String prefix, Map<String, String> user) {
    BrokerAddress.parseAll(kafka);
    return new ClientSettings(kafka, new RegistryClient(registry, user), prefix, user);
  }

  /** Settings whose serde needs no registry, for running a topology with no cluster. */
  public static ClientSettings offline() {
    return of(
        DEFAULT_KAFKA,
        DEFAULT_REGISTRY,
        DEFAULT_PREFIX,
        Map.of(SERDE, OfflineSerde.class.getName()));
  }

  public String kafka() {
    return kafka;
  }

  public RegistryClient registry() {
    return registry;
  }

  public String prefix() {
    return prefix;
  }

  public ClientSettings withPrefix(String other) {
    return new ClientSettings(kafka, registry, other, user);
  }

  /** With one more property, as if the user had given it. The registry's client stays as it is. */
  public ClientSettings with(String key, String value) {
    Map<String, String> more = new HashMap<>(user);
    more.put(key, value);
    return new ClientSettings(kafka, registry, prefix, more);
  }

  /** One of the user's properties. */
  public Optional<String> property(String key) {
    return Optional.ofNullable(user.get(key));
  }

  /** The user's properties whose keys start so, without that start. */
  public Map<String, String> propertiesUnder(String start) {
    return user.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(start))
        .collect(
            Collectors.toMap(
                entry -> entry.getKey().substring(start.length()), Map.Entry::getValue));
  }

  /** One of the user's properties, which must be a whole number above 0. */
  public int positive(String key, int fallback) {
    String text = user.get(key);
    if (text == null) {
      return fallback;
    }
    if (!text.matches("[1-9][0-9]{0,8}")) {
      throw new InputException(
          "the setting " + key + " must be a whole number above 0, got '" + text + "'");
    }
    return Integer.parseInt(text);
  }

  /** The consumer group, or Streams application id, that all instances of a stage share. */
  public String group(String stage) {
    return prefix + "-" + stage;
  }

  /** The topic's full name. */
  public String topic(Topic<?> topic) {
    return prefix + "." + topic.name();
  }

  /**
   * The serde for a topic's values; any thread may use it. It throws {@code SerializationException}
   * only for a record that is itself bad, and {@link RegistryUnavailableException} when it needs
   * the registry and has waited for it in vain. A null value stays null.
   */
  public <V extends SpecificRecord> Serde<V> serde(Topic<V> topic) {
    Map<String, Object> config = new HashMap<>(user);
    config.put(AvroSerde.REGISTRY_URL, registry.url());
    config.put(AvroSerde.REGISTRY_CLIENT, registry);
    config.put(AvroSerde.VALUE_TYPE, topic.type().getName());
    config.put("specific.avro.reader", "true");
    // With Java's hints in it, Confluent's serde would register a second version of each schema.
    config.putIfAbsent("avro.remove.java.properties", "true");
    registry.login().addTo(config);
    return NamedSerde.load(
        user.getOrDefault(SERDE, AvroSerde.class.getName()), config, topic.type());
  }

  /** Keys are strings and values bytes, unless the caller says otherwise. */
  public Properties producerProperties(Properties defaults) {
    Properties base = common();
    base.put("key.serializer", StringSerializer.class.getName());
    base.put("value.serializer", ByteArraySerializer.class.getName());
    base.put("max.request.size", String.valueOf(RECORD_BYTES));
    // A partition that is still being made can refuse the first batch and take the second. The
    // first is then out of order for ever (KAFKA-15591), so only one is in flight at a time.
    base.put("max.in.flight.requests.per.connection", "1");
    return layered(base, defaults, "producer.");
  }

  /**
   * Reads committed records. Keys are strings and values bytes, unless the caller says otherwise.
   */
  public Properties consumerProperties(Properties defaults) {
    Properties base = common();
    base.put("key.deserializer", StringDeserializer.class.getName());
    base.put("value.deserializer", ByteArrayDeserializer.class.getName());
    base.put("isolation.level", "read_committed");
    base.put("enable.auto.commit", "false");
    base.put("auto.offset.reset", "earliest");
    base.put("allow.auto.create.topics", "false");
    noticeDeadMembersSoon(base);
    Properties properties = layered(base, defaults, "consumer.");
    String protocol = properties.getProperty(GROUP_PROTOCOL, "");
    if (protocol.equalsIgnoreCase("consumer")) {
      // Under this protocol the broker decides these, and a client that names them is refused.
      properties.remove("session.timeout.ms");
      properties.remove("heartbeat.interval.ms");
    } else if (protocol.equalsIgnoreCase("streams")) {
      properties.remove(GROUP_PROTOCOL);
    }
    return properties;
  }

  public Properties adminProperties() {
    return layered(common(), new Properties(), "admin.");
  }

  /** Exactly once. The caller gives {@code application.id} and {@code state.dir}. */
  public Properties streamsProperties(Properties defaults) {
    Properties base = common();
    base.put("processing.guarantee", "exactly_once_v2");

    // A commit sends what is waiting. Sending earlier shows no result sooner, and costs requests.
    base.put("linger.ms", "100");
    // While the last commit is still being marked, the broker may refuse the next transaction's
    // first batch. Batches in flight behind it would then be out of order, and each retry would
    // wait longer, stalling for seconds. So one large request goes at a time, and is retried soon.
    base.put("producer.max.in.flight.requests.per.connection", "1");
    base.put("producer.batch.size", String.valueOf(256 << 10));
    base.put("producer.retry.backoff.ms", "10");
    base.put("producer.retry.backoff.max.ms", "200");
    // Restoring one partition must not wait for an empty fetch from another.
    base.put("restore.consumer.fetch.max.wait.ms", "20");
    base.put("max.request.size", String.valueOf(RECORD_BYTES));
    base.put("topic.max.message.bytes", String.valueOf(RECORD_BYTES));
    property(REPLICATION).ifPresent(copies -> base.put("replication.factor", copies));
    noticeDeadMembersSoon(base);
    // Streams understands the clients' prefixes itself.
    Properties properties = layered(base, defaults, "");
    // It has no "consumer" protocol, and under "streams" it would not use our consumer.
    properties.keySet().removeIf(key -> key.toString().endsWith(GROUP_PROTOCOL));
    return properties;
  }

  private Properties common() {
    Properties base = new Properties();
    base.put("bootstrap.servers", kafka);
    base.put("enable.metrics.push", "false");
    // A start waits for several new topics in turn. The pause still doubles up to a second.
    base.put("retry.backoff.ms", "20");
    // Kafka's fixed socket buffers are so small that bursts overflow them, even on loopback, and
    // TCP then waits 200 ms. With -1 the system sizes them.
    base.put("receive.buffer.bytes", "-1");
    base.put("send.buffer.bytes", "-1");
    return base;
  }

  /** A killed member holds its partitions for this long; 6 s is the least that brokers allow. */
  private static void noticeDeadMembersSoon(Properties base) {
    base.put("session.timeout.ms", "6000");
    base.put("heartbeat.interval.ms", "1000");
  }

  private Properties layered(Properties base, Properties defaults, String scope) {
    base.putAll(defaults);
    // Streams would rank a default of ours for the producer above the user's for all clients.
    user.keySet().forEach(key -> base.remove("producer." + key));
    for (String start : List.of("", scope)) {
      user.forEach(
          (key, value) -> {
            if (key.startsWith(start) && isForKafka(key.substring(start.length()))) {
              base.put(key.substring(start.length()), value);
            }
          });
    }
    return base;
  }

  private static boolean isForKafka(String key) {
    return !NOT_FOR_USERS.contains(key)
        && Stream.of("affect.", "schema.registry.", "basic.auth.", "bearer.auth.")
            .noneMatch(key::startsWith);
  }
}

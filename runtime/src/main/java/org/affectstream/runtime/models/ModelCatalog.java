package org.affectstream.runtime.models;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ModelEvent;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a {@link ModelRegistry} up to date with the models topic.
 *
 * <p>Each follower is alone in a consumer group of its own, and commits what it has applied. That
 * is how {@link ModelPublisher} sees which stages are running and whether they have a model, with
 * no protocol of ours: the broker already drops members that die.
 */
public final class ModelCatalog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelCatalog.class);
  static final Duration READ_LIMIT = Duration.ofMinutes(2);
  private static final Duration POLL = Duration.ofSeconds(1);

  /** Enough to leave the group; the fetch in flight is not waited out. */
  private static final Duration CLOSE_LIMIT = Duration.ofMillis(500);

  /** How long a stage holds a model that is not active, after the last event that named it. */
  private static final Duration HELD_FOR = Duration.ofMinutes(1);

  private final ModelRegistry registry;
  private final TopicPartition partition;
  private final Deserializer<ModelEvent> deserializer;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Thread follower = new Thread(this::keepFollowing, "model-catalog");
  private long end = -1;
  private long nextOffset;
  private long refreshedOffset;
  private long acknowledgedOffset;
  private volatile boolean closed;

  private ModelCatalog(ClientSettings settings, @Nullable String group, ModelRegistry registry) {
    this.registry = registry;
    partition = partition(settings);
    deserializer = settings.serde(Topic.MODELS).deserializer();
    Properties defaults = new Properties();
    defaults.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, "6000");
    defaults.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, "2000");
    // A record ends the wait at once. Other requests queue behind it, so the end is looked up
    // first.
    defaults.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, group == null ? "20" : "3000");
    Properties properties = settings.consumerProperties(defaults);
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    properties.compute(ConsumerConfig.GROUP_ID_CONFIG, (key, given) -> group);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** The topic as it stands now, with all its models in memory. */
  public static ModelRegistry read(ClientSettings settings) {
    try (ModelCatalog catalog = open(settings, new ModelRegistry())) {
      catalog.registry.refresh();
      return catalog.registry;
    }
  }

  /** The topic as it stands now, without its models. */
  public static ModelIndex index(ClientSettings settings) {
    try (ModelCatalog catalog = open(settings)) {
      return catalog.registry.index();
    }
  }

  /** For one thread, which reads on when it wants to. Only the index is kept up to date. */
  static ModelCatalog open(ClientSettings settings) {
    return open(settings, loadingOnDemand(settings));
  }

  private static ModelCatalog open(ClientSettings settings, ModelRegistry registry) {
    ModelCatalog catalog = new ModelCatalog(settings, null, registry);
    try {
      catalog.consumer.assign(List.of(catalog.partition));
      catalog.readToEnd();
      return catalog;
    } catch (RuntimeException e) {
      catalog.close();
      throw e;
    }
  }

  private static ModelRegistry loadingOnDemand(ClientSettings settings) {
    return new ModelRegistry(new ModelLoader(settings)::load);
  }

  /** Returns once the topic has been read to its end, and follows it until closed. */
  public static ModelCatalog follow(ClientSettings settings) {
    ModelCatalog catalog =
        new ModelCatalog(
            settings, groupPrefix(settings) + UUID.randomUUID(), loadingOnDemand(settings));
    try {
      catalog.consumer.subscribe(List.of(catalog.partition.topic()), catalog.new Joining());
      catalog.catchUp();
      catalog.refresh();
    } catch (RuntimeException e) {
      catalog.close();
      throw e;
    }
    catalog.follower.setDaemon(true);
    catalog.follower.start();
    return catalog;
  }

  public ModelRegistry registry() {
    return registry;
  }

  /** Activations must be read in the order sent, so one partition holds everything. */
  static TopicPartition partition(ClientSettings settings) {
    return new TopicPartition(settings.topic(Topic.MODELS), 0);
  }

  static String groupPrefix(ClientSettings settings) {
    return settings.topic(Topic.MODELS) + ".follower.";
  }

  /** Returns the offsets of the records that were new. */
  Set<Long> readToEnd() {
    lookUpEnd();
    return catchUp();
  }

  /** A record shows a moment after its transaction's commit has returned. */
  void readPast(long offset) {
    end = offset + 1;
    catchUp();
  }

  private void lookUpEnd() {
    end = Objects.requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
  }

  private Set<Long> catchUp() {
    Set<Long> offsets = new HashSet<>();
    Instant deadline = Instant.now().plus(READ_LIMIT);
    while (end < 0 || consumer.position(partition) < end) {
      if (Instant.now().isAfter(deadline)) {
        throw new IllegalStateException(
            "could not read " + partition.topic() + " within " + READ_LIMIT.toSeconds() + " s");
      }
      ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(20));
      apply(records);
      records.forEach(record -> offsets.add(record.offset()));
    }
    return offsets;
  }

  private void refresh() {
    if (refreshedOffset < nextOffset) {
      registry.refresh();
      refreshedOffset = nextOffset;
    }
    registry.evictUnusedFor(HELD_FOR);
  }

  private void keepFollowing() {
    while (!closed) {
      try {
        if (acknowledgedOffset < refreshedOffset) {
          consumer.commitSync(Map.of(partition, new OffsetAndMetadata(refreshedOffset)), POLL);
          acknowledgedOffset = refreshedOffset;
        }
      } catch (RuntimeException e) {
        LOG.debug("Could not acknowledge the models read; will try again", e);
      }
      try {
        apply(consumer.poll(POLL));
        refresh();
      } catch (WakeupException e) {
        break;
      } catch (RuntimeException e) {
        LOG.warn("Could not read {}; will try again", partition.topic(), e);
        LockSupport.parkNanos(POLL.toNanos());
      }
    }
    consumer.close(CloseOptions.timeout(CLOSE_LIMIT));
  }

  private void apply(ConsumerRecords<byte[], byte[]> records) {
    for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
      if (record.offset() < nextOffset) {
        continue;
      }
      try {
        if (record.value() != null) {
          registry.note(
              deserializer.deserialize(record.topic(), record.headers(), record.value()),
              record.offset());
        }
      } catch (SerializationException e) {
        LOG.warn("Ignoring {} at offset {}: {}", record.topic(), record.offset(), e.getMessage());
      } catch (RuntimeException e) {
        consumer.seek(partition, record.offset());
        throw e;
      }
      nextOffset = record.offset() + 1;
    }
  }

  @Override
  public void close() {
    closed = true;
    if (follower.getState() == Thread.State.NEW) {
      consumer.close(CloseOptions.timeout(CLOSE_LIMIT));
      return;
    }
    consumer.wakeup();
    try {
      follower.join(POLL.multipliedBy(5).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The end is looked up only after joining, so a later activation is sure to wait for us. */
  private final class Joining implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      if (end < 0 && partitions.contains(partition)) {
        lookUpEnd();
      }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}
  }
}

package org.affectstream.features;

import java.time.Duration;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads again, from the samples topic, what the stage has processed and committed. */
class ProcessedSamples {
  private static final Logger LOG = LoggerFactory.getLogger(ProcessedSamples.class);
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(100);

  private final ClientSettings settings;

  ProcessedSamples(ClientSettings settings) {
    this.settings = settings;
  }

  /**
   * Gives the records from that offset up to the committed one. It throws if the broker is away.
   */
  void read(int partitionNumber, long from, Consumer<ConsumerRecord<byte[], byte[]>> each) {
    TopicPartition partition = new TopicPartition(settings.topic(Topic.SAMPLES), partitionNumber);
    Set<TopicPartition> only = Set.of(partition);
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(properties(), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    try {
      OffsetAndMetadata committed = consumer.committed(only, PATIENCE).get(partition);
      long start = consumer.beginningOffsets(only, PATIENCE).getOrDefault(partition, 0L);
      long end = consumer.endOffsets(only, PATIENCE).getOrDefault(partition, 0L);
      if (committed == null || start > from || end < committed.offset()) {
        LOG.warn(
            "The broker no longer has the last samples that were processed from {}. Its open sessions go on as after a gap",
            partition);
      }
      consumer.assign(only);
      consumer.seek(partition, Math.max(from, start));
      readUntil(
          committed == null ? 0 : Math.min(end, committed.offset()), partition, consumer, each);
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** It asks for the group's offset, but neither joins the group nor commits. */
  private Properties properties() {
    Properties properties = settings.consumerProperties(new Properties());
    properties.put("group.id", settings.group(FeaturesStage.NAME));
    properties.remove("group.instance.id");
    properties.put("isolation.level", "read_committed");
    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "none");
    return properties;
  }

  private static void readUntil(
      long end,
      TopicPartition partition,
      KafkaConsumer<byte[], byte[]> consumer,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    long movedNanos = System.nanoTime();
    long position = consumer.position(partition, PATIENCE);
    while (position < end) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        if (record.offset() < end) {
          each.accept(record);
        }
      }
      long next = consumer.position(partition, PATIENCE);
      if (next > position) {
        position = next;
        movedNanos = System.nanoTime();
      } else if (System.nanoTime() - movedNanos > PATIENCE.toNanos()) {
        throw new TimeoutException("cannot read " + partition + " from offset " + position);
      }
    }
  }
}

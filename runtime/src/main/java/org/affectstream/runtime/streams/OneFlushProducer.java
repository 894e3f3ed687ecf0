package org.affectstream.runtime.streams;

import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Sends a transaction's records in one request. Before a commit, Streams empties each task's cache
 * and flushes after each, which would be a request and a wait for every partition.
 *
 * <p>Putting those flushes off loses nothing: a transaction with a failed record cannot commit.
 */
final class OneFlushProducer extends KafkaProducer<byte[], byte[]> {
  private final boolean transactional;

  OneFlushProducer(Map<String, Object> config) {
    super(config, new ByteArraySerializer(), new ByteArraySerializer());
    transactional = config.get(ProducerConfig.TRANSACTIONAL_ID_CONFIG) != null;
  }

  @Override
  public void flush() {
    if (!transactional) {
      super.flush();
    }
  }

  /** Streams begins every commit with this. A flush waits out a broker's absence; a commit not. */
  @Override
  public void sendOffsetsToTransaction(
      Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
    super.flush();
    super.sendOffsetsToTransaction(offsets, group);
  }
}

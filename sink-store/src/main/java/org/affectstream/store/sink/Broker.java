package org.affectstream.store.sink;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;

/** The sink's questions to the cluster. Each throws KafkaException when it gets no answer. */
final class Broker implements AutoCloseable {
  private static final int WAIT_SECONDS = 5;

  private final Admin admin;

  Broker(ClientSettings settings) {
    admin = Admin.create(settings.adminProperties());
  }

  /** Asks for each topic's id, by its name, without waiting. */
  KafkaFuture<Map<String, String>> askTopicIds(Set<String> topics) {
    return admin
        .describeTopics(topics)
        .allTopicNames()
        .thenApply(
            found ->
                found.values().stream()
                    .collect(
                        Collectors.toMap(
                            TopicDescription::name, topic -> topic.topicId().toString())));
  }

  /** The earliest or latest offset of each partition; the latest counts open transactions too. */
  Map<TopicPartition, Long> offsets(Set<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> question = new HashMap<>();
    partitions.forEach(partition -> question.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listOffsets(question).all())
        .forEach((partition, answer) -> offsets.put(partition, answer.offset()));
    return offsets;
  }

  /** A group's offsets, once no transaction is about to change them. */
  Map<TopicPartition, OffsetAndMetadata> groupOffsets(String group) {
    return await(
        admin
            .listConsumerGroupOffsets(
                group, new ListConsumerGroupOffsetsOptions().requireStable(true))
            .partitionsToOffsetAndMetadata());
  }

  static <T> T await(KafkaFuture<T> answer) {
    try {
      return answer.get(WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (TimeoutException e) {
      throw new KafkaException("the broker gave no answer within " + WAIT_SECONDS + " s", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the store stage was interrupted", e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}

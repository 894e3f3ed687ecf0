package org.affectstream.runtime.cluster;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsResult;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** Asks the broker how far each stage has come. */
public final class Backlogs {
  private final ClientSettings settings;
  private final Admin admin;
  private final int timeoutMillis;

  public Backlogs(ClientSettings settings, Admin admin) {
    this.settings = settings;
    this.admin = admin;
    this.timeoutMillis = Cluster.timeoutMillis(settings);
  }

  /** One for each partition that the stage reads. */
  public List<Backlog> of(Reader reader) {
    Map<TopicPartition, Topic<?>> partitions = partitions(reader.inputs());
    Map<TopicPartition, Long> starts = offsets(partitions.keySet(), OffsetSpec.earliest());
    Map<TopicPartition, Long> committed = committed(reader);
    Map<TopicPartition, Long> ends = offsets(partitions.keySet(), OffsetSpec.latest());
    List<Backlog> backlogs = new ArrayList<>();
    partitions.forEach(
        (partition, topic) ->
            backlogs.add(
                new Backlog(
                    topic,
                    partition,
                    starts.getOrDefault(partition, 0L),
                    committed.getOrDefault(partition, -1L),
                    ends.getOrDefault(partition, 0L))));
    return backlogs;
  }

  /** The same backlogs, with the same ends, and what the stage has committed since. */
  public List<Backlog> progressOn(Reader reader, List<Backlog> earlier) {
    Map<TopicPartition, Long> committed = committed(reader);
    return earlier.stream()
        .map(
            old ->
                new Backlog(
                    old.topic(),
                    old.partition(),
                    old.start(),
                    committed.getOrDefault(old.partition(), -1L),
                    old.end()))
        .toList();
  }

  /** The members of the stage's consumer group. */
  public int instances(Reader reader) {
    List<String> group = List.of(settings.group(reader.stage()));
    DescribeConsumerGroupsOptions options =
        new DescribeConsumerGroupsOptions().timeoutMs(timeoutMillis);
    try {
      return Cluster.await(settings, admin.describeConsumerGroups(group, options).all())
          .values()
          .stream()
          .mapToInt(description -> description.members().size())
          .sum();
    } catch (InputException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return 0;
      }
      throw e;
    }
  }

  private Map<TopicPartition, Topic<?>> partitions(List<Topic<?>> topics) {
    DescribeTopicsResult described =
        admin.describeTopics(
            topics.stream().map(settings::topic).toList(),
            new DescribeTopicsOptions().timeoutMs(timeoutMillis));
    Map<TopicPartition, Topic<?>> partitions = new LinkedHashMap<>();
    for (Topic<?> topic : topics) {
      String name = settings.topic(topic);
      Cluster.await(settings, Objects.requireNonNull(described.topicNameValues().get(name)))
          .partitions()
          .forEach(info -> partitions.put(new TopicPartition(name, info.partition()), topic));
    }
    return partitions;
  }

  private Map<TopicPartition, Long> offsets(Set<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> request =
        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which));
    ListOffsetsOptions options =
        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(timeoutMillis);
    return Cluster.await(settings, admin.listOffsets(request, options).all()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
  }

  private Map<TopicPartition, Long> committed(Reader reader) {
    ListConsumerGroupOffsetsOptions options =
        new ListConsumerGroupOffsetsOptions().timeoutMs(timeoutMillis);
    return Cluster.await(
            settings,
            admin
                .listConsumerGroupOffsets(settings.group(reader.stage()), options)
                .partitionsToOffsetAndMetadata())
        .entrySet()
        .stream()
        .filter(entry -> entry.getValue() != null)
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
  }
}

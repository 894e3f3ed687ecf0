package org.affectstream.store.sink;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/** A {@link Batch} for every topic, by the topic's full name. */
final class Batches {
  private final Map<String, Batch<?>> byTopic = new LinkedHashMap<>();

  Batches(
      ClientSettings settings,
      Path archive,
      Forgotten people,
      Feedback feedback,
      Runnable onSessionEnd) {
    for (Topic<?> topic : Topic.ALL) {
      byTopic.put(
          settings.topic(topic),
          topic.equals(Topic.SAMPLES)
              ? new Batch<>(
                  archive,
                  SampleTable.INSTANCE,
                  new SampleIntake(settings, people, feedback, onSessionEnd))
              : ofEvents(settings, archive, people, topic));
    }
  }

  private static <V extends SpecificRecord> Batch<V> ofEvents(
      ClientSettings settings, Path archive, Forgotten people, Topic<V> topic) {
    EventTable<V> table = new EventTable<>(topic);
    return new Batch<>(archive, table, new EventIntake<>(settings, people, table));
  }

  Set<String> topics() {
    return byTopic.keySet();
  }

  Batch<?> of(String topic) {
    return Objects.requireNonNull(byTopic.get(topic));
  }

  /** The offset of the next record wanted. */
  long position(TopicPartition partition) {
    return of(partition.topic()).position(partition.partition());
  }

  void forEach(BiConsumer<String, Batch<?>> action) {
    byTopic.forEach(action);
  }

  void discard() {
    byTopic.values().forEach(Batch::discard);
  }
}

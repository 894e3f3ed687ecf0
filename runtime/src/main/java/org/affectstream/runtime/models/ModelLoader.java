package org.affectstream.runtime.models;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.affectstream.core.model.Model;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ModelEvent;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads published models from the topic again. */
final class ModelLoader {
  private static final Duration POLL = Duration.ofMillis(100);

  private final ClientSettings settings;
  private final Deserializer<ModelEvent> deserializer;

  ModelLoader(ClientSettings settings) {
    this.settings = settings;
    deserializer = settings.serde(Topic.MODELS).deserializer();
  }

  /** Leaves out those that have been removed from the topic. */
  List<Model> load(List<ModelIndex.Entry> entries) {
    Set<String> wanted = new HashSet<>(entries.stream().map(ModelIndex.Entry::id).toList());
    long from = entries.stream().mapToLong(ModelIndex.Entry::firstOffset).min().orElse(0);
    long deadline = System.nanoTime() + ModelCatalog.READ_LIMIT.toNanos();
    List<Model> models = new ArrayList<>();
    ModelParts parts = new ModelParts();
    try (TopicReader reader = new TopicReader(settings)) {
      reader.followFrom(Map.of(ModelCatalog.partition(settings), from));
      while (!wanted.isEmpty() && !reader.caughtUp()) {
        if (System.nanoTime() - deadline > 0) {
          throw new IllegalStateException("could not read the models " + wanted + " again in time");
        }
        for (ConsumerRecord<String, byte[]> record : reader.poll(POLL)) {
          ModelEvent event = eventOf(record);
          if (event != null
              && event.getPart() != null
              && !ModelEvents.isRemoval(event)
              && wanted.contains(event.getPart().getModel())) {
            parts
                .add(event.getPart(), record.offset())
                .map(ModelParts.Joined::model)
                .filter(model -> wanted.remove(model.id()))
                .ifPresent(models::add);
          }
        }
      }
    }
    return models;
  }

  private @Nullable ModelEvent eventOf(ConsumerRecord<String, byte[]> record) {
    try {
      return deserializer.deserialize(record.topic(), record.headers(), record.value());
    } catch (SerializationException alreadyReported) {
      return null;
    }
  }
}

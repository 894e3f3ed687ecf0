package org.affectstream.runtime.models;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Activation;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The records of the models topic, with the keys under which compaction keeps them. */
public final class ModelEvents {
  private ModelEvents() {}

  /** The model's file in pieces, each well within Kafka's default record size. */
  public static List<ModelEvent> parts(Model model, Instant time) {
    byte[] file = ModelFile.bytes(model);
    int count = (file.length + ModelParts.PART_BYTES - 1) / ModelParts.PART_BYTES;
    List<ModelEvent> events = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      int from = index * ModelParts.PART_BYTES;
      byte[] content =
          Arrays.copyOfRange(file, from, Math.min(file.length, from + ModelParts.PART_BYTES));
      events.add(
          new ModelEvent(
              time, new ModelPart(model.id(), index, count, ByteBuffer.wrap(content)), null));
    }
    return events;
  }

  /**
   * An empty part, with a count of 0, in place of each of the model's. A null value would do for
   * compaction too, but consumers of this topic have never had to expect one.
   */
  static List<ModelEvent> removal(ModelIndex.Entry model, Instant time) {
    return IntStream.range(0, model.parts())
        .mapToObj(index -> new ModelPart(model.id(), index, 0, ByteBuffer.allocate(0)))
        .map(part -> new ModelEvent(time, part, null))
        .toList();
  }

  public static boolean isRemoval(ModelEvent event) {
    return event.getPart() != null && event.getPart().getCount() == 0;
  }

  static ProducerRecord<String, ModelEvent> record(ClientSettings settings, ModelEvent event) {
    TopicPartition partition = ModelCatalog.partition(settings);
    return new ProducerRecord<>(partition.topic(), partition.partition(), key(event), event);
  }

  public static ModelEvent activation(
      String name, @Nullable String participant, List<ActivationStep> history) {
    return new ModelEvent(
        history.get(history.size() - 1).getTime(),
        null,
        new Activation(name, participant, history));
  }

  public static String key(ModelEvent event) {
    ModelPart part = event.getPart();
    if (part != null) {
      return "part/" + part.getModel() + "/" + part.getIndex();
    }
    Activation activation = event.getActivation();
    // Escaped, so that a slash in a name cannot make two slots share a key.
    String name = activation.getName().replace("%", "%25").replace("/", "%2F");
    return "active/" + name + "/" + Objects.requireNonNullElse(activation.getParticipant(), "");
  }
}

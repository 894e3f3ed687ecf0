package org.affectstream.runtime.models;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.schemas.avro.Activation;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.jspecify.annotations.Nullable;

/** The records of the models topic, with the keys under which compaction keeps them. */
public final class ModelEvents {
  private ModelEvents() {}

  /** The model's file in pieces, each well within Kafka's default record size. */
  public static List<ModelEvent> parts(Model model, Instant time) {
    byte[] file = ModelFile.bytes(model);
    int count = (file.length + ModelRegistry.PART_BYTES - 1) / ModelRegistry.PART_BYTES;
    List<ModelEvent> events = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      int from = index * ModelRegistry.PART_BYTES;
      byte[] content =
          Arrays.copyOfRange(file, from, Math.min(file.length, from + ModelRegistry.PART_BYTES));
      events.add(
          new ModelEvent(
              time, new ModelPart(model.id(), index, count, ByteBuffer.wrap(content)), null));
    }
    return events;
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

package org.affectstream.runtime.models;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.schemas.avro.ModelPart;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the parts of model files as they come. For one thread. */
final class ModelParts {
  static final int PART_BYTES = 512 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(ModelParts.class);
  private static final int MOST_PARTS = Limits.MODEL_BYTES / PART_BYTES;

  /** Of publishers that died halfway, the oldest are forgotten. */
  private static final int MOST_UNFINISHED = 8;

  /** An id is the hash of the content, so all the stages in a process can share one instance. */
  private static final Map<String, WeakReference<Model>> IN_MEMORY = new HashMap<>();

  /** A readable model, and the offset of the first of its parts to have come. */
  record Joined(Model model, long offset) {}

  private record Unfinished(long offset, Map<Integer, ModelPart> parts) {}

  private final Map<String, Unfinished> unfinished = new LinkedHashMap<>();

  /** The model, if anything in this process still holds it. */
  static synchronized Optional<Model> inMemory(String id) {
    return Optional.ofNullable(IN_MEMORY.get(id)).map(WeakReference::get);
  }

  /** The model, if this was its last missing part and it proves readable. */
  Optional<Joined> add(ModelPart part, long offset) {
    String id = part.getModel();
    if (part.getIndex() < 0 || part.getIndex() >= part.getCount() || part.getCount() > MOST_PARTS) {
      LOG.warn("Ignoring part {} of {} of model {}", part.getIndex(), part.getCount(), id);
      return Optional.empty();
    }
    Unfinished file =
        unfinished.computeIfAbsent(id, unused -> new Unfinished(offset, new TreeMap<>()));
    file.parts().values().removeIf(other -> other.getCount() != part.getCount());
    file.parts().put(part.getIndex(), part);
    if (file.parts().size() == part.getCount()) {
      unfinished.remove(id);
      return join(id, file.parts().values()).map(model -> new Joined(model, file.offset()));
    }
    if (unfinished.size() > MOST_UNFINISHED) {
      unfinished.remove(unfinished.keySet().iterator().next());
    }
    return Optional.empty();
  }

  void discard(String id) {
    unfinished.remove(id);
  }

  private static Optional<Model> join(String id, Collection<ModelPart> parts) {
    ByteBuffer file =
        ByteBuffer.allocate(parts.stream().mapToInt(part -> part.getContent().remaining()).sum());
    parts.forEach(part -> file.put(part.getContent().duplicate()));
    try {
      Model model = ModelFile.parse(file.array(), "published model " + id);
      if (!model.id().equals(id)) {
        throw new InputException(
            "published model " + id + ": its content has the id " + model.id());
      }
      return Optional.of(shared(model));
    } catch (InputException e) {
      LOG.warn("Ignoring a model: {}", e.getMessage());
      return Optional.empty();
    }
  }

  private static synchronized Model shared(Model model) {
    IN_MEMORY.values().removeIf(reference -> reference.refersTo(null));
    Model first = inMemory(model.id()).orElse(model);
    IN_MEMORY.put(model.id(), new WeakReference<>(first));
    return first;
  }
}

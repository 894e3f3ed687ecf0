package org.affectstream.runtime.models;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.affectstream.core.model.Model;

/** The models that have been asked for lately. Any thread may use it. */
final class ModelCache {
  private record Held(Model model, long askedNanos) {}

  private final Function<List<ModelIndex.Entry>, List<Model>> loader;
  private final Map<String, Held> held = new ConcurrentHashMap<>();

  /**
   * @param loader reads models again, and leaves out those that are gone
   */
  ModelCache(Function<List<ModelIndex.Entry>, List<Model>> loader) {
    this.loader = loader;
  }

  void put(Model model) {
    held.put(model.id(), new Held(model, System.nanoTime()));
  }

  Optional<Model> get(String id) {
    return Optional.ofNullable(
            held.computeIfPresent(id, (same, old) -> new Held(old.model(), System.nanoTime())))
        .map(Held::model);
  }

  /** Makes sure that it holds these, reading all that it lacks in one pass. */
  void load(List<ModelIndex.Entry> wanted) {
    wanted.forEach(entry -> ModelParts.inMemory(entry.id()).ifPresent(this::put));
    List<ModelIndex.Entry> lacking =
        wanted.stream().filter(entry -> get(entry.id()).isEmpty()).toList();
    if (!lacking.isEmpty()) {
      loader.apply(lacking).forEach(this::put);
    }
  }

  void evictUnusedFor(Duration idle) {
    long now = System.nanoTime();
    held.values().removeIf(each -> now - each.askedNanos() >= idle.toNanos());
  }
}

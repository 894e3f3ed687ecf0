package org.affectstream.runtime.models;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.schemas.avro.ModelEvent;
import org.jspecify.annotations.Nullable;

/** What the models topic amounts to. Safe to read while one thread applies events. */
public final class ModelRegistry implements ModelChoice {
  /** A model on the topic. */
  public record Published(Model model, Instant time) {}

  /** The models for one kind of session, ready to hand out, since every chunk asks for them. */
  private record Choice(List<Model> general, Map<String, List<Model>> personal) {
    static Choice of(List<ActiveModel> active, boolean simulated) {
      Map<String, Model> general = new TreeMap<>();
      Map<String, Map<String, Model>> own = new HashMap<>();
      for (ActiveModel slot : active) {
        Model model = slot.modelFor(simulated);
        String participant = slot.participant();
        if (model != null) {
          (participant == null ? general : own.computeIfAbsent(participant, id -> new TreeMap<>()))
              .put(slot.name(), model);
        }
      }
      Map<String, List<Model>> personal = new HashMap<>();
      own.forEach(
          (participant, byName) -> {
            general.forEach(byName::putIfAbsent);
            personal.put(participant, List.copyOf(byName.values()));
          });
      return new Choice(List.copyOf(general.values()), personal);
    }
  }

  private record InUse(List<ActiveModel> all, Choice simulated, Choice real) {
    InUse(List<ActiveModel> all) {
      this(List.copyOf(all), Choice.of(all, true), Choice.of(all, false));
    }
  }

  private final ModelIndex index = new ModelIndex();
  private final ModelCache cache;
  private final boolean holdsAll;
  private volatile InUse inUse = new InUse(List.of());

  /** Holds every model that it is given: for a command that soon ends. */
  public ModelRegistry() {
    cache = new ModelCache(lacking -> List.of());
    holdsAll = true;
  }

  /** Holds only the models in use, and has others read again when they are asked for. */
  ModelRegistry(Function<List<ModelIndex.Entry>, List<Model>> loader) {
    cache = new ModelCache(loader);
    holdsAll = false;
  }

  public void apply(ModelEvent event) {
    note(event, 0);
    refresh();
  }

  /** Any published model, active or not. This may have to read it from the topic. */
  public Optional<Model> model(String id) {
    Optional<ModelIndex.Entry> entry = index.entry(id);
    if (holdsAll && entry.isEmpty()) {
      return Optional.empty();
    }
    // A stage keeps a model that is removed for as long as events go on naming it.
    return cache
        .get(id)
        .or(
            () -> {
              cache.load(entry.stream().toList());
              return cache.get(id);
            });
  }

  /** The model whose id is, or starts with, the text. */
  public Model find(String idOrStart) {
    return model(index.find(idOrStart)).orElseThrow();
  }

  /** Oldest first. */
  public List<Published> published() {
    return index.entries().stream()
        .flatMap(
            entry -> model(entry.id()).map(model -> new Published(model, entry.time())).stream())
        .toList();
  }

  /** By name, the general model before the personal ones. */
  public List<ActiveModel> active() {
    return inUse.all();
  }

  public Optional<ActiveModel> active(String name, @Nullable String participant) {
    return active().stream()
        .filter(each -> each.name().equals(name) && Objects.equals(each.participant(), participant))
        .findFirst();
  }

  /** Whether it is in use for any kind of session. */
  public boolean isActive(Model model) {
    return active().stream().anyMatch(slot -> slot.uses(model));
  }

  /** One model for each name: the participant's own, else the general one. */
  @Override
  public List<Model> modelsFor(SessionInfo session) {
    InUse now = inUse;
    Choice choice = session.simulated() ? now.simulated() : now.real();
    return choice.personal().getOrDefault(session.participant(), choice.general());
  }

  ModelIndex index() {
    return index;
  }

  /** Which models are active changes only at the next {@link #refresh}. */
  void note(ModelEvent event, long offset) {
    index.apply(event, offset).filter(model -> holdsAll).ifPresent(cache::put);
  }

  void refresh() {
    List<ModelIndex.Slot> slots = index.slots();
    // Events that name the outgoing models are still on their way.
    for (ActiveModel slot : active()) {
      slot.inUse().forEach(cache::put);
    }
    cache.load(
        slots.stream()
            .flatMap(slot -> slot.inUse().stream())
            .flatMap(id -> index.entry(id).stream())
            .toList());
    List<ActiveModel> all = new ArrayList<>();
    for (ModelIndex.Slot slot : slots) {
      all.add(
          new ActiveModel(
              slot.name(),
              slot.participant(),
              held(slot.newest()),
              held(slot.real()),
              slot.history()));
    }
    inUse = new InUse(all);
  }

  /** Lets go of the models that are not active, and that no event has named for this long. */
  void evictUnusedFor(Duration idle) {
    cache.evictUnusedFor(idle);
  }

  private @Nullable Model held(@Nullable String id) {
    return id == null ? null : cache.get(id).orElse(null);
  }
}

package org.affectstream.runtime.models;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.schemas.avro.Activation;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.jspecify.annotations.Nullable;

/**
 * Which models are published and which are in use, without the models themselves. A model counts
 * once all its parts have come and it has proved readable, so a broken one never displaces a good
 * one. Safe to read while one thread applies events.
 */
public final class ModelIndex {
  /**
   * A published model.
   *
   * @param firstOffset where its parts start on the topic
   * @param lastOffset where the part that completed it is
   */
  record Entry(
      String id, Instant time, boolean simulated, int parts, long firstOffset, long lastOffset) {}

  /**
   * The ids in use under one name, for one participant or for all.
   *
   * @param newest for simulated sessions; null if no model is left
   * @param real the newest that learned from real signal, for real sessions
   */
  record Slot(
      String name,
      @Nullable String participant,
      @Nullable String newest,
      @Nullable String real,
      List<ActivationStep> history) {
    List<String> inUse() {
      return Stream.of(newest, real).filter(Objects::nonNull).distinct().toList();
    }
  }

  private record Key(String name, @Nullable String participant) {}

  private static final Comparator<Key> ORDER =
      Comparator.comparing(Key::name)
          .thenComparing(key -> Objects.requireNonNullElse(key.participant(), ""));

  private final ModelParts parts = new ModelParts();
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final Map<Key, List<ActivationStep>> histories = new TreeMap<>(ORDER);

  /** Null after a change, until they are asked for. */
  private @Nullable List<Slot> slots;

  public void apply(ModelEvent event) {
    apply(event, 0);
  }

  /** Returns the model that this event completes, if any. */
  Optional<Model> apply(ModelEvent event, long offset) {
    Optional<Model> completed = Optional.empty();
    ModelPart part = event.getPart();
    if (ModelEvents.isRemoval(event)) {
      parts.discard(part.getModel());
      entries.remove(part.getModel());
    } else if (part != null && !entries.containsKey(part.getModel())) {
      Optional<ModelParts.Joined> joined = parts.add(part, offset);
      joined.ifPresent(
          whole ->
              entries.put(
                  part.getModel(),
                  new Entry(
                      part.getModel(),
                      event.getTime(),
                      whole.model().simulated(),
                      part.getCount(),
                      whole.offset(),
                      offset)));
      completed = joined.map(ModelParts.Joined::model);
    }
    changed(event.getActivation());
    return completed;
  }

  /** Whether such a session's windows go through any model. */
  public boolean hasModelFor(String participant, boolean simulated) {
    return slots().stream()
        .filter(slot -> slot.participant() == null || participant.equals(slot.participant()))
        .anyMatch(slot -> (simulated ? slot.newest() : slot.real()) != null);
  }

  public boolean anyActive() {
    return slots().stream().anyMatch(slot -> slot.newest() != null);
  }

  /** The id that is, or starts with, the text. */
  public String find(String idOrStart) {
    List<String> found = entries.keySet().stream().filter(id -> id.startsWith(idOrStart)).toList();
    if (found.size() != 1) {
      throw new InputException(
          (found.isEmpty() ? "no published model has" : "several models have")
              + " an id that starts with '"
              + idOrStart
              + "'; see 'affect models list'");
    }
    return found.get(0);
  }

  synchronized boolean wasActivated(String id) {
    return histories.values().stream()
        .flatMap(List::stream)
        .anyMatch(step -> id.equals(step.getModel()));
  }

  Optional<Entry> entry(String id) {
    return Optional.ofNullable(entries.get(id));
  }

  /** Oldest first. */
  List<Entry> entries() {
    return entries.values().stream()
        .sorted(Comparator.comparing(Entry::time).thenComparing(Entry::id))
        .toList();
  }

  /** By name, the general slot before the personal ones. */
  synchronized List<Slot> slots() {
    if (slots == null) {
      slots =
          histories.entrySet().stream()
              .map(
                  each ->
                      slotOf(each.getKey().name(), each.getKey().participant(), each.getValue()))
              .toList();
    }
    return slots;
  }

  /** It has an empty history if nothing was ever activated there. */
  synchronized Slot slot(String name, @Nullable String participant) {
    return slotOf(name, participant, histories.getOrDefault(new Key(name, participant), List.of()));
  }

  Slot slotOf(String name, @Nullable String participant, List<ActivationStep> history) {
    String newest = null;
    String real = null;
    for (String id : standing(history)) {
      newest = id;
      real = entry(id).filter(entry -> !entry.simulated()).isPresent() ? id : real;
    }
    return new Slot(name, participant, newest, real, history);
  }

  List<String> standing(List<ActivationStep> history) {
    return Histories.standing(history, entries::containsKey);
  }

  private synchronized void changed(@Nullable Activation activation) {
    if (activation != null) {
      histories.put(
          new Key(activation.getName(), activation.getParticipant()),
          List.copyOf(activation.getHistory()));
    }
    slots = null;
  }
}

package org.affectstream.runtime.models;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.schemas.avro.Activation;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the models topic amounts to, event by event. A model counts once all its parts have come and
 * it has proved readable, so a broken one never displaces a good one. Safe to read while one thread
 * applies events.
 */
public final class ModelRegistry implements ModelChoice {
  static final int PART_BYTES = 512 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(ModelRegistry.class);
  private static final int MOST_PARTS = Limits.MODEL_BYTES / PART_BYTES;

  /** Of publishers that died halfway, the oldest are forgotten. */
  private static final int MOST_UNFINISHED = 8;

  /** A model on the topic. */
  public record Published(Model model, Instant time) {}

  private record Slot(String name, @Nullable String participant) {}

  private static final Comparator<Slot> SLOT_ORDER =
      Comparator.comparing(Slot::name)
          .thenComparing(slot -> Objects.requireNonNullElse(slot.participant(), ""));

  /** Worked out on each change, since it is asked for with every chunk. */
  private record InUse(
      List<ActiveModel> all,
      Map<String, List<Model>> personal,
      List<Model> general,
      List<Model> generalReal) {}

  private final Map<String, Map<Integer, ModelPart>> unfinished = new LinkedHashMap<>();
  private final Map<String, Published> published = new ConcurrentHashMap<>();
  private final Map<Slot, List<ActivationStep>> histories = new TreeMap<>(SLOT_ORDER);
  private volatile InUse inUse = new InUse(List.of(), Map.of(), List.of(), List.of());

  public void apply(ModelEvent event) {
    if (event.getPart() != null) {
      collect(event.getPart(), event.getTime());
    }
    Activation activation = event.getActivation();
    if (activation != null) {
      histories.put(
          new Slot(activation.getName(), activation.getParticipant()),
          List.copyOf(activation.getHistory()));
      refresh();
    }
  }

  public Optional<Model> model(String id) {
    return Optional.ofNullable(published.get(id)).map(Published::model);
  }

  /** The model whose id is, or starts with, the text. */
  public Model find(String idOrStart) {
    List<Model> found =
        published().stream()
            .map(Published::model)
            .filter(model -> model.id().startsWith(idOrStart))
            .toList();
    if (found.size() != 1) {
      throw new InputException(
          (found.isEmpty() ? "no published model has" : "several models have")
              + " an id that starts with '"
              + idOrStart
              + "'; see 'affect models list'");
    }
    return found.get(0);
  }

  /** Oldest first. */
  public List<Published> published() {
    return published.values().stream()
        .sorted(Comparator.comparing(Published::time).thenComparing(each -> each.model().id()))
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

  /**
   * One model a name: the participant's own, else the general one. Simulated stays with simulated.
   */
  @Override
  public List<Model> modelsFor(SessionInfo session) {
    InUse now = inUse;
    List<Model> general = session.simulated() ? now.general() : now.generalReal();
    List<Model> own = now.personal().get(session.participant());
    if (own == null) {
      return general;
    }
    Map<String, Model> byName = new TreeMap<>();
    general.forEach(model -> byName.put(model.name(), model));
    own.stream()
        .filter(model -> session.simulated() || !model.simulated())
        .forEach(model -> byName.put(model.name(), model));
    return List.copyOf(byName.values());
  }

  /** The ids of the readable models that were activated and not rolled back, the newest last. */
  List<String> standing(List<ActivationStep> history) {
    List<String> ids = new ArrayList<>();
    for (ActivationStep step : history) {
      String id = step.getModel();
      if (step.getAction().equals(ActivationAction.ROLLED_BACK.name())) {
        ids.subList(ids.lastIndexOf(id) + 1, ids.size()).clear();
      }
      boolean alreadyOnTop = !ids.isEmpty() && ids.get(ids.size() - 1).equals(id);
      if (id != null && published.containsKey(id) && !alreadyOnTop) {
        ids.add(id);
      }
    }
    return ids;
  }

  private void collect(ModelPart part, Instant time) {
    String id = part.getModel();
    if (published.containsKey(id)) {
      return;
    }
    if (part.getIndex() < 0 || part.getIndex() >= part.getCount() || part.getCount() > MOST_PARTS) {
      LOG.warn("Ignoring part {} of {} of model {}", part.getIndex(), part.getCount(), id);
      return;
    }
    Map<Integer, ModelPart> parts = unfinished.computeIfAbsent(id, unused -> new TreeMap<>());
    parts.values().removeIf(other -> other.getCount() != part.getCount());
    parts.put(part.getIndex(), part);
    if (parts.size() == part.getCount()) {
      unfinished.remove(id);
      admit(id, parts.values(), time);
    } else if (unfinished.size() > MOST_UNFINISHED) {
      unfinished.remove(unfinished.keySet().iterator().next());
    }
  }

  private void admit(String id, Collection<ModelPart> parts, Instant time) {
    ByteBuffer file =
        ByteBuffer.allocate(parts.stream().mapToInt(part -> part.getContent().remaining()).sum());
    parts.forEach(part -> file.put(part.getContent().duplicate()));
    try {
      Model model = ModelFile.parse(file.array(), "published model " + id);
      if (!model.id().equals(id)) {
        throw new InputException(
            "published model " + id + ": its content has the id " + model.id());
      }
      published.put(id, new Published(model, time));
      refresh();
    } catch (InputException e) {
      LOG.warn("Ignoring a model: {}", e.getMessage());
    }
  }

  private void refresh() {
    List<ActiveModel> all = new ArrayList<>();
    Map<String, List<Model>> personal = new HashMap<>();
    List<Model> general = new ArrayList<>();
    histories.forEach(
        (slot, history) -> {
          List<String> standing = standing(history);
          Model model =
              standing.isEmpty() ? null : model(standing.get(standing.size() - 1)).orElseThrow();
          all.add(new ActiveModel(slot.name(), slot.participant(), model, history));
          if (model != null) {
            String participant = slot.participant();
            (participant == null
                    ? general
                    : personal.computeIfAbsent(participant, unused -> new ArrayList<>()))
                .add(model);
          }
        });
    inUse =
        new InUse(
            List.copyOf(all),
            personal,
            List.copyOf(general),
            general.stream().filter(model -> !model.simulated()).toList());
  }
}

package org.affectstream.runtime.models;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.ModelEvent;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListGroupsOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Publishes models, and changes which are active. A change returns once running stages have it. */
public final class ModelPublisher implements AutoCloseable {
  private static final Duration STAGE_WAIT = Duration.ofSeconds(60);
  private static final Duration STAGE_POLL = Duration.ofMillis(20);

  private final ClientSettings settings;
  private final TopicPartition partition;
  private final Admin admin;

  public ModelPublisher(ClientSettings settings) {
    this.settings = settings;
    partition = ModelCatalog.partition(settings);
    admin = Admin.create(settings.adminProperties());
  }

  /** Makes the model available without using it. Publishing it again does nothing. */
  public void publish(Model model) {
    publish(model, ModelCatalog.index(settings));
  }

  /**
   * Puts the model to use under its name, for its participant if it has one, publishing it if need
   * be.
   *
   * @param evidence the gate's figures as JSON, or empty
   */
  public void activate(Model model, ActivationAction action, String evidence) {
    try (ModelCatalog catalog = ModelCatalog.open(settings)) {
      ModelIndex index = catalog.registry().index();
      publish(model, index);
      change(
          catalog,
          () -> {
            if (index.entry(model.id()).isEmpty()) {
              throw new IllegalStateException(
                  "model " + model.id() + " was removed just now; publish it again");
            }
            ModelIndex.Slot slot = index.slot(model.name(), model.participant());
            return model.id().equals(slot.newest()) && evidence.isEmpty()
                ? List.of()
                : withStep(
                    index,
                    slot,
                    new ActivationStep(Instant.now(), action.name(), model.id(), evidence));
          });
    }
  }

  /** Goes back to the model before the newest one, and returns it; nothing if there was none. */
  public Optional<Model> rollBack(String name, @Nullable String participant) {
    return rollBack(name, participant, null);
  }

  /** Takes this active model out of use, and returns the one that its sessions get instead. */
  public Optional<Model> rollBack(Model active) {
    return rollBack(active.name(), active.participant(), active);
  }

  private Optional<Model> rollBack(
      String name, @Nullable String participant, @Nullable Model only) {
    try (ModelCatalog catalog = ModelCatalog.open(settings)) {
      ModelIndex index = catalog.registry().index();
      AtomicBoolean wasNewest = new AtomicBoolean();
      change(
          catalog,
          () -> {
            ModelIndex.Slot slot = index.slot(name, participant);
            String id = only == null ? slot.newest() : only.id();
            if (id == null || !slot.inUse().contains(id)) {
              throw new InputException(
                  (id == null ? "no model is" : "model " + id + " is not")
                      + " active under the name '"
                      + name
                      + "'"
                      + (participant == null ? "" : " for " + participant)
                      + ", so there is nothing to roll back; see 'affect models list'");
            }
            wasNewest.set(id.equals(slot.newest()));
            return withStep(index, slot, Histories.rollBack(index.standing(slot.history()), id));
          });
      ModelIndex.Slot after = index.slot(name, participant);
      return Optional.ofNullable(wasNewest.get() ? after.newest() : after.real())
          .flatMap(catalog.registry()::model);
    }
  }

  /**
   * Takes a model that is not active off the topic, and returns its whole id. It waits for a
   * running stage that still needs the model.
   *
   * @param force does not ask whether a stage needs it
   */
  public String remove(String idOrStart, boolean force) {
    try (ModelCatalog catalog = ModelCatalog.open(settings)) {
      ModelIndex index = catalog.registry().index();
      String id = index.find(idOrStart);
      checkInactive(index, id);
      if (!force && index.wasActivated(id)) {
        new PendingUses(settings, admin).awaitNone(index.entry(id).orElseThrow(), STAGE_WAIT);
      }
      change(
          catalog,
          () -> {
            checkInactive(index, id);
            return index
                .entry(id)
                .map(entry -> ModelEvents.removal(entry, Instant.now()))
                .orElse(List.of());
          });
      return id;
    }
  }

  private static void checkInactive(ModelIndex index, String id) {
    if (index.slots().stream().anyMatch(slot -> slot.inUse().contains(id))) {
      throw new InputException(
          "model "
              + id
              + " is active; activate another, or run 'affect models rollback "
              + id
              + "' first");
    }
  }

  private void publish(Model model, ModelIndex index) {
    if (index.entry(model.id()).isPresent()) {
      return;
    }
    try (KafkaProducer<String, ModelEvent> producer =
        new KafkaProducer<>(
            settings.producerProperties(new Properties()),
            new StringSerializer(),
            settings.serde(Topic.MODELS).serializer())) {
      ModelEvents.parts(model, Instant.now()).stream()
          .map(event -> producer.send(ModelEvents.record(settings, event)))
          .toList()
          .forEach(ModelPublisher::await);
    }
  }

  private static List<ModelEvent> withStep(
      ModelIndex index, ModelIndex.Slot slot, ActivationStep step) {
    List<ActivationStep> history =
        Histories.extended(
            slot.history(),
            step,
            steps -> index.slotOf(slot.name(), slot.participant(), steps).inUse());
    return List.of(ModelEvents.activation(slot.name(), slot.participant(), history));
  }

  private void change(ModelCatalog catalog, Supplier<List<ModelEvent>> events) {
    long offset = ModelTransactions.commit(settings, catalog, events);
    Instant deadline = Instant.now().plus(STAGE_WAIT);
    while (offset >= 0 && !followersHavePassed(offset)) {
      if (Instant.now().isAfter(deadline)) {
        throw new IllegalStateException(
            "the change is published, but a running stage has not taken it up within "
                + STAGE_WAIT.toSeconds()
                + " s; see 'affect status'");
      }
      LockSupport.parkNanos(STAGE_POLL.toNanos());
    }
  }

  private boolean followersHavePassed(long offset) {
    ListGroupsOptions running =
        ListGroupsOptions.forConsumerGroups().inGroupStates(Set.of(GroupState.STABLE));
    for (GroupListing group : await(admin.listGroups(running).all())) {
      if (group.groupId().startsWith(ModelCatalog.groupPrefix(settings))) {
        OffsetAndMetadata read =
            await(admin.listConsumerGroupOffsets(group.groupId()).partitionsToOffsetAndMetadata())
                .get(partition);
        if (read == null || read.offset() <= offset) {
          return false;
        }
      }
    }
    return true;
  }

  private static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("could not change the models topic: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while changing the models topic", e);
    }
  }

  @Override
  public void close() {
    admin.close();
  }
}

package org.affectstream.runtime.models;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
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
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Publishes models, and changes which are active. A change returns once running stages have it. */
public final class ModelPublisher implements AutoCloseable {
  private static final Duration STAGE_WAIT = Duration.ofSeconds(60);
  private static final Duration STAGE_POLL = Duration.ofMillis(20);

  /** A history is one record; the archive keeps what falls off its start. */
  private static final int STEPS_KEPT = 100;

  private final ClientSettings settings;
  private final TopicPartition partition;
  private final KafkaProducer<String, ModelEvent> producer;
  private final Admin admin;

  public ModelPublisher(ClientSettings settings) {
    this.settings = settings;
    partition = ModelCatalog.partition(settings);
    producer =
        new KafkaProducer<>(
            settings.producerProperties(new Properties()),
            new StringSerializer(),
            settings.serde(Topic.MODELS).serializer());
    admin = Admin.create(settings.adminProperties());
  }

  /** Makes the model available without using it. Publishing it again does nothing. */
  public void publish(Model model) {
    publish(model, ModelCatalog.read(settings));
  }

  /**
   * Puts the model to use under its name, for its participant if it has one, publishing it if need
   * be.
   *
   * @param evidence the gate's figures as JSON, or empty
   */
  public void activate(Model model, ActivationAction action, String evidence) {
    ModelRegistry registry = ModelCatalog.read(settings);
    publish(model, registry);
    Optional<ActiveModel> before = registry.active(model.name(), model.participant());
    boolean unchanged =
        before.map(ActiveModel::model).filter(active -> active.id().equals(model.id())).isPresent();
    if (unchanged && evidence.isEmpty()) {
      return;
    }
    change(
        model.name(),
        model.participant(),
        before.map(ActiveModel::history).orElse(List.of()),
        new ActivationStep(Instant.now(), action.name(), model.id(), evidence));
  }

  /** Goes back to the model before the active one, and returns it; nothing if there was none. */
  public Optional<Model> rollBack(String name, @Nullable String participant) {
    ModelRegistry registry = ModelCatalog.read(settings);
    ActiveModel active =
        registry
            .active(name, participant)
            .filter(each -> each.model() != null)
            .orElseThrow(
                () ->
                    new InputException(
                        "no model is active under the name '"
                            + name
                            + "'"
                            + (participant == null ? "" : " for " + participant)
                            + "; see 'affect models list'"));
    List<String> standing = registry.standing(active.history());
    String previous = standing.size() < 2 ? null : standing.get(standing.size() - 2);
    change(
        name,
        participant,
        active.history(),
        new ActivationStep(Instant.now(), ActivationAction.ROLLED_BACK.name(), previous, ""));
    return Optional.ofNullable(previous).flatMap(registry::model);
  }

  private void publish(Model model, ModelRegistry registry) {
    if (registry.model(model.id()).isEmpty()) {
      ModelEvents.parts(model, Instant.now()).stream()
          .map(this::send)
          .toList()
          .forEach(ModelPublisher::await);
    }
  }

  private void change(
      String name,
      @Nullable String participant,
      List<ActivationStep> history,
      ActivationStep step) {
    List<ActivationStep> steps =
        new ArrayList<>(
            history.subList(Math.max(0, history.size() - STEPS_KEPT + 1), history.size()));
    steps.add(step);
    long offset = await(send(ModelEvents.activation(name, participant, steps))).offset();
    Instant deadline = Instant.now().plus(STAGE_WAIT);
    while (!followersHavePassed(offset)) {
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

  private Future<RecordMetadata> send(ModelEvent event) {
    return producer.send(
        new ProducerRecord<>(
            partition.topic(), partition.partition(), ModelEvents.key(event), event));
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
    producer.close();
    admin.close();
  }
}

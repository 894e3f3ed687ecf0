package org.affectstream.runtime.models;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Backlog;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/** Finds the stage that still needs a model which is no longer active. */
final class PendingUses {
  /** A stage that needs the model, and why, as the rest of a sentence about that stage. */
  private record Use(Reader stage, String why) {}

  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);
  private static final Duration POLL = Duration.ofMillis(100);

  private final ClientSettings settings;
  private final Backlogs backlogs;

  PendingUses(ClientSettings settings, Admin admin) {
    this.settings = settings;
    backlogs = new Backlogs(settings, admin);
  }

  /**
   * Throws {@link InputException} if a stage that needs the model is not running, or is too slow.
   */
  void awaitNone(ModelIndex.Entry model, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    for (Optional<Use> use = of(model); use.isPresent(); use = of(model)) {
      Reader stage = use.get().stage();
      if (System.nanoTime() - deadline > 0 || backlogs.instances(stage) == 0) {
        throw new InputException(
            "model "
                + model.id()
                + " is still needed: the "
                + stage.stage()
                + " stage "
                + use.get().why()
                + ". Let that stage catch up, or give --force");
      }
      LockSupport.parkNanos(BETWEEN_LOOKS.toNanos());
    }
  }

  private Optional<Use> of(ModelIndex.Entry model) {
    if (waitsForClassifier(model.id())) {
      return Optional.of(new Use(Reader.CLASSIFY, "has yet to classify windows with it"));
    }
    // A store that has never committed has no archive to keep whole.
    boolean unarchived =
        backlogs.of(Reader.STORE).stream()
            .filter(backlog -> backlog.topic().equals(Topic.MODELS))
            .anyMatch(each -> each.committed() >= 0 && each.committed() <= model.lastOffset());
    return unarchived
        ? Optional.of(new Use(Reader.STORE, "has yet to archive it, and a replay needs that copy"))
        : Optional.empty();
  }

  private boolean waitsForClassifier(String id) {
    List<Backlog> waiting = backlogs.of(Reader.CLASSIFY);
    Deserializer<FeaturesEvent> events = settings.serde(Topic.FEATURES).deserializer();
    try (TopicReader reader = new TopicReader(settings)) {
      reader.followFrom(
          waiting.stream().collect(Collectors.toMap(Backlog::partition, Backlog::next)));
      long deadline = System.nanoTime() + 1_000_000L * Cluster.timeoutMillis(settings);
      while (!reader.caughtUp()) {
        for (ConsumerRecord<String, byte[]> record : reader.poll(POLL)) {
          if (names(record, events, id)) {
            return true;
          }
        }
        if (System.nanoTime() - deadline > 0) {
          return true; // The backlog is too long to be sure.
        }
      }
      return false;
    }
  }

  private static boolean names(
      ConsumerRecord<String, byte[]> record, Deserializer<FeaturesEvent> events, String id) {
    try {
      FeaturesEvent event = events.deserialize(record.topic(), record.headers(), record.value());
      return event != null && event.getModel().equals(id);
    } catch (SerializationException unreadable) {
      return false;
    }
  }
}

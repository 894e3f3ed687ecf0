package org.affectstream.analysis.consent;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Backlog;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.consent.Owner;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * Deletes from the topics what every stage has taken. Kafka cannot delete one person's records, so
 * everyone's go; the archive has them.
 */
public final class TopicTrim {
  /** Longer than the store holds records in memory. */
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private static final Duration POLL = Duration.ofMillis(250);

  /** Models are kept by name, not by age. */
  private static final List<Topic<?>> TRIMMED =
      Topic.ALL.stream().filter(topic -> !topic.equals(Topic.MODELS)).toList();

  private final ClientSettings settings;
  private final Admin admin;
  private final Backlogs backlogs;

  public TopicTrim(ClientSettings settings, Admin admin) {
    this.settings = settings;
    this.admin = admin;
    backlogs = new Backlogs(settings, admin);
  }

  /** Gives each running stage in turn some time to take what waits for it now. */
  public void awaitStages(Feedback feedback) {
    Reader[] readers = Reader.values();
    for (int done = 0; done < readers.length; done++) {
      feedback.progress("Waiting for the stages", done, readers.length);
      Instant deadline = Instant.now().plus(PATIENCE);
      List<Backlog> waiting = isRunning(readers[done]) ? backlogs.of(readers[done]) : List.of();
      while (waiting.stream().anyMatch(backlog -> backlog.records() > 0)
          && Instant.now().isBefore(deadline)) {
        LockSupport.parkNanos(POLL.toNanos());
        waiting = backlogs.progressOn(readers[done], waiting);
      }
    }
    feedback.progress("Waiting for the stages", readers.length, readers.length);
  }

  /** The stages that no process is running. */
  public List<String> stoppedStages() {
    return Stream.of(Reader.values())
        .filter(reader -> !isRunning(reader))
        .map(Reader::stage)
        .toList();
  }

  /** By partition, the offset before which every stage that reads it has taken everything. */
  public Map<TopicPartition, Long> taken() {
    Map<TopicPartition, Long> taken = new HashMap<>();
    for (Reader reader : Reader.values()) {
      for (Backlog backlog : backlogs.of(reader)) {
        if (TRIMMED.contains(backlog.topic())) {
          taken.merge(backlog.partition(), Math.min(backlog.next(), backlog.end()), Math::min);
        }
      }
    }
    // Results on their way to their rooms pass through a topic of the classify stage's own.
    String group = settings.group(Reader.CLASSIFY.stage());
    Cluster.await(settings, admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
        .forEach(
            (partition, committed) -> {
              if (committed != null && partition.topic().startsWith(group + "-")) {
                taken.put(partition, committed.offset());
              }
            });
    return taken;
  }

  public void deleteBefore(Map<TopicPartition, Long> offsets) {
    Map<TopicPartition, RecordsToDelete> request = new HashMap<>();
    offsets.forEach((partition, end) -> request.put(partition, RecordsToDelete.beforeOffset(end)));
    Cluster.await(settings, admin.deleteRecords(request).all());
  }

  /** How many of the person's records each topic holds, for the topics that hold any. */
  public Map<String, Long> count(String participant, Withdrawals withdrawals) {
    Map<String, Long> counts = new TreeMap<>();
    for (Topic<?> topic : TRIMMED) {
      Deserializer<? extends SpecificRecord> decoder = settings.serde(topic).deserializer();
      try (TopicReader reader = new TopicReader(settings)) {
        reader.follow(List.of(topic), true);
        reader.catchUp(
            Duration.ofHours(1),
            record -> {
              if (record.value() != null && isTheirs(record, decoder, participant, withdrawals)) {
                counts.merge(record.topic(), 1L, Long::sum);
              }
            });
        if (!reader.caughtUp()) {
          throw new IllegalStateException(settings.topic(topic) + " could not be read to its end");
        }
      }
    }
    return counts;
  }

  private static boolean isTheirs(
      ConsumerRecord<String, byte[]> record,
      Deserializer<? extends SpecificRecord> decoder,
      String participant,
      Withdrawals withdrawals) {
    Optional<Owner> owner;
    try {
      SpecificRecord event = decoder.deserialize(record.topic(), record.headers(), record.value());
      if (withdrawals.cover(event, record.timestamp())) {
        return true;
      }
      owner = Owner.of(event);
    } catch (SerializationException e) {
      owner = Owner.ofValue(ByteBuffer.wrap(record.value()));
    }
    return owner.filter(found -> found.participant().equals(participant)).isPresent();
  }

  private boolean isRunning(Reader reader) {
    List<String> group = List.of(settings.group(reader.stage()));
    try {
      return Cluster.await(settings, admin.describeConsumerGroups(group).all()).values().stream()
          .anyMatch(found -> !found.members().isEmpty());
    } catch (InputException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return false;
      }
      throw e;
    }
  }
}

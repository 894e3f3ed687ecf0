package org.affectstream.ops.forward;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.affectstream.core.base.Feedback;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.RegistryUnavailableException;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/** Follows result topics from now on, and hands each event to the destinations. */
public final class Forwarder implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private final TopicReader reader;
  private final Map<String, Function<ConsumerRecord<String, byte[]>, Optional<Reading>>> decoders =
      new HashMap<>();
  private final Set<String> keys;
  private final Feedback feedback;

  /**
   * @param keys the headsets and rooms to forward; empty for all
   */
  public Forwarder(
      ClientSettings settings, List<Readings.Kind<?>> kinds, Set<String> keys, Feedback feedback) {
    this.keys = keys;
    this.feedback = feedback;
    kinds.forEach(kind -> decoders.put(settings.topic(kind.topic()), decoder(settings, kind)));
    this.reader = new TopicReader(settings);
    try {
      reader.follow(kinds.stream().<Topic<?>>map(Readings.Kind::topic).toList(), false);
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** Waits a moment for events, and returns how many it forwarded. */
  public int forwardTo(List<Destination> destinations) {
    int count = 0;
    for (ConsumerRecord<String, byte[]> record : poll()) {
      Optional<Reading> reading =
          keys.isEmpty() || keys.contains(record.key()) ? read(record) : Optional.empty();
      if (reading.isPresent()) {
        destinations.forEach(destination -> destination.send(reading.get()));
        count++;
      }
    }
    return count;
  }

  @Override
  public void close() {
    reader.close();
  }

  /** An interrupt stays set, for the caller to take as a request to stop. */
  private ConsumerRecords<String, byte[]> poll() {
    try {
      return reader.poll(POLL);
    } catch (InterruptException e) {
      return ConsumerRecords.empty();
    }
  }

  private Optional<Reading> read(ConsumerRecord<String, byte[]> record) {
    try {
      return Objects.requireNonNull(decoders.get(record.topic())).apply(record);
    } catch (SerializationException | RegistryUnavailableException | IndexOutOfBoundsException e) {
      feedback.warn("an event of " + record.topic() + " is skipped: " + e.getMessage());
      return Optional.empty();
    }
  }

  private static <V extends SpecificRecord>
      Function<ConsumerRecord<String, byte[]>, Optional<Reading>> decoder(
          ClientSettings settings, Readings.Kind<V> kind) {
    Deserializer<V> events = settings.serde(kind.topic()).deserializer();
    return record ->
        Optional.ofNullable(events.deserialize(record.topic(), record.headers(), record.value()))
            .map(kind.reading());
  }
}

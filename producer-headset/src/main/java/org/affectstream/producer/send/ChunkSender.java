package org.affectstream.producer.send;

import java.time.Duration;
import java.util.Properties;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends chunks and markers straight to Kafka, on a cluster that {@code Cluster.prepare} has set up.
 * It rides out a broker's absence in memory, for as long as its buffer lasts.
 */
public final class ChunkSender implements Outlet, AutoCloseable {
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(30);

  private final ClientSettings settings;
  private final Serializer<SampleChunk> chunks;
  private final Serializer<Marker> markers;
  private final KafkaProducer<String, byte[]> producer;
  private volatile @Nullable Exception failure;

  public ChunkSender(ClientSettings settings) {
    this(settings, Duration.ofMillis(10), 128 << 10);
  }

  /**
   * @param linger how long a record waits for others to share its request
   * @param batchBytes how much may wait for one partition
   */
  public ChunkSender(ClientSettings settings, Duration linger, int batchBytes) {
    Properties defaults = new Properties();
    defaults.put("linger.ms", String.valueOf(linger.toMillis()));
    defaults.put("batch.size", String.valueOf(batchBytes));
    // A batch that expired while later ones got through would break the order.
    defaults.put("delivery.timeout.ms", String.valueOf(Integer.MAX_VALUE));
    this.settings = settings;
    this.chunks = settings.serde(Topic.SAMPLES).serializer();
    this.markers = settings.serde(Topic.MARKERS).serializer();
    try {
      this.producer = new KafkaProducer<>(settings.producerProperties(defaults));
    } catch (KafkaException e) {
      throw new InputException(
          "the Kafka settings in --config cannot be used: " + e.getMessage(), e);
    }
  }

  @Override
  public void send(SampleChunk chunk) {
    send(chunk, () -> {});
  }

  @Override
  public void send(Marker marker) {
    send(marker, () -> {});
  }

  /**
   * Sends a chunk or a marker; {@code whenStored} runs on another thread once the broker has it.
   */
  public void send(SpecificRecord event, Runnable whenStored) {
    checkHealthy();
    @SuppressWarnings("unused") // The callback hears of the outcome.
    Object pending =
        producer.send(
            recordOf(event),
            (stored, error) -> {
              if (error == null) {
                whenStored.run();
              } else if (failure == null) {
                failure = error;
              }
            });
  }

  /** Throws if anything sent so far has failed for good. */
  public void checkHealthy() {
    Exception first = failure;
    if (first != null) {
      throw new IllegalStateException(
          "cannot send to the Kafka broker at "
              + settings.kafka()
              + ": "
              + BrokerRefusals.inWords(first),
          first);
    }
  }

  /** Returns once the broker has everything sent so far. */
  public void flush() {
    producer.flush();
    checkHealthy();
  }

  /** Lets go at once of what the broker does not have yet. */
  public void abandon() {
    try {
      producer.close(Duration.ZERO);
    } catch (InterruptException e) {
      // It is closed all the same; only the wait for its thread was cut short.
    }
  }

  /** Waits for the broker to have everything, and throws if it has not within 30 s. */
  @Override
  public void close() {
    producer.close(CLOSE_PATIENCE);
    checkHealthy();
  }

  private ProducerRecord<String, byte[]> recordOf(SpecificRecord event) {
    if (event instanceof SampleChunk chunk) {
      String topic = settings.topic(Topic.SAMPLES);
      return new ProducerRecord<>(topic, chunk.getHeadset(), chunks.serialize(topic, chunk));
    }
    Marker marker = (Marker) event;
    String topic = settings.topic(Topic.MARKERS);
    return new ProducerRecord<>(topic, marker.getHeadset(), markers.serialize(topic, marker));
  }
}

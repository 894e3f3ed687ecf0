package org.affectstream.runtime.models;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ModelEvent;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Changes the models topic one writer at a time.
 *
 * <p>A change is worked out from what the topic holds, so nothing may be written in between. All
 * writers use one transactional id. Taking it makes the broker refuse the earlier holder's commit,
 * and that writer then reads the topic again and starts over.
 */
final class ModelTransactions {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final long FIRST_PAUSE_NANOS = 200_000_000;
  private static final long LONGEST_PAUSE_NANOS = 5_000_000_000L;

  private final ClientSettings settings;
  private final ModelCatalog catalog;

  /** Of the last record sent; -1 if none has been. */
  private long offset = -1;

  private ModelTransactions(ClientSettings settings, ModelCatalog catalog) {
    this.settings = settings;
    this.catalog = catalog;
  }

  /**
   * Returns the offset of the last record once the catalog has read it, or -1 if there was nothing
   * to write.
   *
   * @param change works out the records from the catalog; it may be called several times
   */
  static long commit(
      ClientSettings settings, ModelCatalog catalog, Supplier<List<ModelEvent>> change) {
    ModelTransactions writer = new ModelTransactions(settings, catalog);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (long pause = FIRST_PAUSE_NANOS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
      try {
        writer.attempt(change);
        break;
      } catch (InterruptException e) {
        throw e;
      } catch (KafkaException e) {
        writer.giveUpUnlessItMayPass(e, deadline);
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(pause));
      }
    }
    catalog.readPast(writer.offset);
    return writer.offset;
  }

  private void attempt(Supplier<List<ModelEvent>> change) {
    Properties properties = settings.producerProperties(new Properties());
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId());
    properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "true");
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    // A writer that is killed halfway hides later records for this long.
    properties.putIfAbsent(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "10000");
    KafkaProducer<String, ModelEvent> producer =
        new KafkaProducer<>(
            properties, new StringSerializer(), settings.serde(Topic.MODELS).serializer());
    try {
      producer.initTransactions();
      if (catalog.readToEnd().contains(offset)) {
        return; // The last attempt was committed, and only the answer was lost.
      }
      offset = -1;
      List<ModelEvent> events = change.get();
      if (!events.isEmpty()) {
        producer.beginTransaction();
        List<Future<RecordMetadata>> sent =
            events.stream()
                .map(event -> producer.send(ModelEvents.record(settings, event)))
                .toList();
        offset = offsetOf(sent.get(sent.size() - 1));
        producer.commitTransaction();
      }
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private static long offsetOf(Future<RecordMetadata> sent) {
    try {
      return sent.get().offset();
    } catch (ExecutionException e) {
      throw new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void giveUpUnlessItMayPass(KafkaException failure, long deadline) {
    if (Failures.rootCause(failure) instanceof AuthorizationException) {
      throw new InputException(
          "the broker refuses the change: it needs WRITE on the topic "
              + settings.topic(Topic.MODELS)
              + " and on the transactional id "
              + transactionalId(),
          failure);
    }
    if (System.nanoTime() - deadline > 0) {
      throw new IllegalStateException(
          "could not change the models topic: " + Failures.describe(failure), failure);
    }
  }

  private String transactionalId() {
    return settings.group("models");
  }
}

package org.affectstream.runtime.events;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.RegistryUnavailableException;
import org.affectstream.schemas.avro.DeadLetter;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Builds the events that say which record was refused, and why. */
public final class DeadLetters {
  private static final Logger LOG = LoggerFactory.getLogger(DeadLetters.class);
  private static final int KEY_BYTES = 4 << 10;
  private static final int VALUE_BYTES = 900 << 10;
  private static final int REASON_CHARACTERS = 2000;

  private DeadLetters() {}

  /** The key, value and reason are cut so that the letter always fits on its topic. */
  public static DeadLetter of(
      String stage,
      String topic,
      int partition,
      long offset,
      byte @Nullable [] key,
      byte @Nullable [] value,
      @Nullable String reason) {
    String why = Objects.requireNonNullElse(reason, "unknown");
    return new DeadLetter(
        stage,
        topic,
        partition,
        offset,
        Instant.now().truncatedTo(ChronoUnit.MICROS),
        why.substring(0, Math.min(why.length(), REASON_CHARACTERS)),
        cut(key, KEY_BYTES),
        cut(value, VALUE_BYTES),
        value == null ? 0 : value.length);
  }

  /**
   * Why a record that met this exception is refused. An exception that nobody expected counts too:
   * it would come again on every retry, and hold up all records behind.
   */
  public static String reasonOrThrow(RuntimeException failure) {
    throwUnlessRecordsFault(failure);
    if (failure instanceof InputException || failure instanceof SerializationException) {
      return String.valueOf(failure.getMessage());
    }
    LOG.error("A record could not be processed, and becomes a dead letter", failure);
    return "it could not be processed: " + failure;
  }

  /** Throws the exception again if it comes from the broker, the registry or the disk. */
  public static void throwUnlessRecordsFault(RuntimeException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RegistryUnavailableException
          || cause instanceof InterruptedException
          || (cause instanceof KafkaException && !(cause instanceof SerializationException))) {
        throw failure;
      }
    }
    if (failure instanceof UncheckedIOException) {
      throw failure;
    }
  }

  /** The Kafka key to send the letter under. */
  public static String key(DeadLetter letter) {
    return letter.getTopic() + "/" + letter.getPartition() + "/" + letter.getOffset();
  }

  private static @Nullable ByteBuffer cut(byte @Nullable [] bytes, int most) {
    return bytes == null
        ? null
        : ByteBuffer.wrap(Arrays.copyOf(bytes, Math.min(bytes.length, most)));
  }
}

package org.affectstream.runtime.events;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Objects;
import org.affectstream.schemas.avro.DeadLetter;
import org.jspecify.annotations.Nullable;

/** Builds the events that say which record was refused, and why. */
public final class DeadLetters {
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

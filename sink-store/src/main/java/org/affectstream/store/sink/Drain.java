package org.affectstream.store.sink;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.apache.kafka.common.KafkaException;

/**
 * How long to go on reading towards the end of the topics.
 *
 * @param longestSilence without coming any closer
 */
record Drain(Duration longestSilence, Duration longest) {
  static final Drain PATIENT = new Drain(Duration.ofSeconds(30), Duration.ofDays(365));

  /** What is left then, the next start reads. */
  static final Drain BEFORE_STOP = new Drain(Duration.ofSeconds(5), Duration.ofSeconds(30));

  /** Takes steps until no records are unread. It throws KafkaException if it gives up. */
  void run(LongSupplier unread, Runnable step) {
    Alarm overdue = new Alarm();
    overdue.set(longest);
    Alarm silence = new Alarm();
    long least = Long.MAX_VALUE;
    for (long left = unread.getAsLong(); left > 0; left = unread.getAsLong()) {
      if (left < least) {
        least = left;
        silence.set(longestSilence);
      }
      if (silence.rings() || overdue.rings()) {
        throw new KafkaException(left + " records are still to be read");
      }
      step.run();
    }
  }
}

package org.affectstream.runtime.streams;

import java.time.Duration;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Says when one stream thread commits. Results are visible only once committed, but each commit
 * costs the broker several requests. Streams' own timer would fire in the middle of a burst of
 * records, and asking it directly could give a transaction for each record. So a commit is asked
 * for only between two polls, when all the records in hand have been processed.
 */
public final class Commits {
  /** A processor cannot reach its consumer, but runs on the same thread. */
  private static final ThreadLocal<Commits> OF_THREAD =
      ThreadLocal.withInitial(() -> new Commits(System::nanoTime));

  private final LongSupplier nanos;
  private @Nullable ProcessingContext asking;
  private long spacingNanos;
  private long lastNanos;

  Commits(LongSupplier nanos) {
    this.nanos = nanos;
    lastNanos = nanos.getAsLong();
  }

  public static Commits ofThisThread() {
    return OF_THREAD.get();
  }

  /** Asks for a commit. They lie at least this far apart on average. */
  public void request(ProcessingContext context, Duration spacing) {
    if (asking == null || spacing.toNanos() < spacingNanos) {
      spacingNanos = spacing.toNanos();
    }
    asking = context;
  }

  /** For a processor that closes: its task may become a standby, which refuses to commit. */
  public void forget(@Nullable ProcessingContext context) {
    if (Objects.equals(asking, context)) {
      asking = null;
    }
  }

  /** Passes on a request that is due, and returns how long the poll that follows may wait. */
  Duration beforePoll(Duration timeout) {
    ProcessingContext context = asking;
    if (context == null) {
      return timeout;
    }
    long left = lastNanos + spacingNanos - nanos.getAsLong();
    if (left > 0) {
      return Duration.ofMillis(Math.min(timeout.toMillis(), 1 + (left - 1) / 1_000_000));
    }
    asking = null;
    // Bursts may come about as often as commits. A late one must not hold back all that follow.
    lastNanos += Math.max(spacingNanos, -left);
    context.commit();
    return Duration.ZERO;
  }
}

package org.affectstream.runtime.pipeline;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one stage running: when it fails, says so and starts it again. */
final class Supervised implements Stage {
  private static final Logger LOG = LoggerFactory.getLogger(Supervised.class);
  private static final long CHECK_MILLIS = 250;
  private static final long FIRST_PAUSE_MILLIS = 500;
  private static final long LONGEST_PAUSE_MILLIS = 5_000;

  private final StagePlan plan;
  private final Feedback feedback;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final AtomicLong restarts = new AtomicLong();
  private final Thread watcher;
  private volatile Stage current;
  private volatile @Nullable Throwable failure;

  Supervised(StagePlan plan, Feedback feedback) {
    this.plan = plan;
    this.feedback = feedback;
    this.current = plan.start().get();
    this.watcher = new Thread(this::watch, "watch-" + plan.name());
    watcher.setDaemon(true);
    watcher.start();
  }

  @Override
  public String name() {
    return plan.name();
  }

  @Override
  public void awaitRunning(Duration timeout) {
    current.awaitRunning(timeout);
  }

  /** The latest failure, until a new instance is running. */
  @Override
  public Optional<Throwable> failure() {
    return current.failure().or(() -> Optional.ofNullable(failure));
  }

  boolean running() {
    try {
      current.awaitRunning(Duration.ZERO);
      return current.failure().isEmpty();
    } catch (IllegalStateException | InputException | UncheckedIOException notYet) {
      return false;
    }
  }

  @Override
  public long missedRecords() {
    return current.missedRecords();
  }

  long restarts() {
    return restarts.get();
  }

  @Override
  public void close() {
    closing.countDown();
    try {
      watcher.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    current.close();
  }

  private void watch() {
    long pause = FIRST_PAUSE_MILLIS;
    while (!closedWithin(CHECK_MILLIS)) {
      Optional<Throwable> failed = current.failure();
      if (failed.isPresent()) {
        report(failed.get());
        closeFailed();
        if (!closedWithin(pause)) {
          restart();
        }
        pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
      } else if (failure != null && running()) {
        LOG.info("The {} stage is running again", name());
        failure = null;
      } else {
        pause = Math.max(FIRST_PAUSE_MILLIS, pause - CHECK_MILLIS / 10);
      }
    }
  }

  private void report(Throwable cause) {
    Throwable earlier = failure;
    failure = cause;
    if (earlier != null && Failures.describe(earlier).equals(Failures.describe(cause))) {
      LOG.error("The {} stage failed again: {}", name(), Failures.describe(cause));
    } else {
      LOG.error("The {} stage failed", name(), cause);
    }
    feedback.warn(
        "the "
            + name()
            + " stage stopped: "
            + Failures.describe(cause)
            + ". It is being started again, and its input waits in Kafka");
  }

  private void closeFailed() {
    try {
      current.close();
    } catch (RuntimeException e) {
      LOG.debug("The failed {} stage did not close cleanly", name(), e);
    }
  }

  private void restart() {
    try {
      restarts.incrementAndGet();
      current = plan.start().get();
    } catch (RuntimeException e) {
      LOG.error("The {} stage cannot start: {}", name(), Failures.describe(e));
    }
  }

  private boolean closedWithin(long millis) {
    try {
      return closing.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }
}

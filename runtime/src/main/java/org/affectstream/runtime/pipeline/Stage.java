package org.affectstream.runtime.pipeline;

import java.time.Duration;
import java.util.Optional;

/** A running part of the pipeline. */
public interface Stage extends AutoCloseable {
  /** One word, as in {@code affect run features}. */
  String name();

  /**
   * Returns once the stage has joined the cluster and is taking work. A zero timeout only checks.
   *
   * @throws IllegalStateException if it has failed, or is not running when the time is up
   */
  void awaitRunning(Duration timeout);

  /** What stopped the stage for good, if anything has. */
  Optional<Throwable> failure();

  /** How many offsets it found deleted before it had taken them. */
  default long missedRecords() {
    return 0;
  }

  /** Commits what has been done and stops. */
  @Override
  void close();
}

package org.affectstream.store.sink;

import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.affectstream.core.base.Feedback;
import org.affectstream.store.folder.Ledger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How the sink is doing. Any thread may ask. What goes wrong is logged, and told to the user. */
public final class Health {
  private static final Logger LOG = LoggerFactory.getLogger(Health.class);

  private final Feedback feedback;
  private final CompletableFuture<Void> started;
  private final AtomicLong missed = new AtomicLong();
  private volatile @Nullable String trouble;
  private volatile @Nullable Instant lastStored;
  private String lastWarning = "";

  /**
   * @param started completed when the sink first takes work
   */
  public Health(Feedback feedback, CompletableFuture<Void> started) {
    this.feedback = feedback;
    this.started = started;
  }

  /** Why nothing is being stored just now, such as a full disk. The sink keeps trying. */
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  /** When this instance last stored anything. */
  public Optional<Instant> lastStored() {
    return Optional.ofNullable(lastStored);
  }

  /** How many offsets this instance found gone from the topics before they were stored. */
  public long missedRecords() {
    return missed.get();
  }

  void working() {
    if (trouble != null) {
      LOG.info("The archive is being written again");
      lastWarning = ""; // If the same trouble comes back, that is news.
    }
    trouble = null;
    started.complete(null);
  }

  void stored() {
    lastStored = Instant.now();
  }

  void troubled(RuntimeException cause) {
    if (trouble == null) {
      warn("the archive is waiting, and the topics keep the data meanwhile: " + cause.getMessage());
    }
    trouble = String.valueOf(cause.getMessage());
  }

  void missed(Ledger.Miss miss) {
    missed.addAndGet(miss.to() - miss.from());
    LOG.error("The archive has missed data: {}", miss.describe());
    feedback.warn("THE ARCHIVE HAS MISSED DATA: " + miss.describe());
  }

  void warn(String message) {
    if (!message.equals(lastWarning)) {
      lastWarning = message;
      LOG.warn(message);
      feedback.warn(message);
    }
  }
}

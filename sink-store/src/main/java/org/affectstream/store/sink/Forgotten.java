package org.affectstream.store.sink;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.consent.Withdrawal;
import org.affectstream.runtime.consent.WithdrawalTopic;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.folder.WithdrawalFiles;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Keeps forgotten people out of the archive. The archive and the cluster each have a list of them,
 * and each gets what the other has, so that losing one of the two brings nobody back.
 */
final class Forgotten implements AutoCloseable {
  private static final Duration CHECK_EVERY = Duration.ofSeconds(1);

  /** Longer than it takes to read back what was published. */
  private static final Duration PUBLISH_EVERY = Duration.ofSeconds(30);

  private final ClientSettings settings;
  private final Health health;
  private final WithdrawalFiles files;
  private final WithdrawalTopic topic;
  private final Alarm check = new Alarm();
  private final Alarm publishing = new Alarm();
  private Set<Withdrawal> lastPublished = Set.of();
  private Withdrawals applied = Withdrawals.NONE;
  private boolean told;

  Forgotten(ClientSettings settings, Path archive, Health health) {
    this.settings = settings;
    this.health = health;
    files = new WithdrawalFiles(archive);
    topic = WithdrawalTopic.follow(settings);
  }

  /** Applies both lists from now on. Nothing that was read under an earlier list may be held. */
  void startOver() {
    topic.awaitRead();
    exchange();
    applied = files.read();
  }

  /** Looks now and then whether the lists have changed since {@link #startOver}. */
  boolean hasNews() {
    if (!check.isWaiting()) {
      check.set(CHECK_EVERY);
      exchange();
      return isOutdated();
    }
    return false;
  }

  boolean isOutdated() {
    return !files.read().all().equals(applied.all());
  }

  boolean cover(SpecificRecord event, long sentMillis) {
    return applied.cover(event, sentMillis);
  }

  boolean cover(Chunk chunk, long sentMillis) {
    boolean covered = applied.cover(chunk, sentMillis);
    if (covered && !told) {
      told = true;
      health.warn("the topics hold signal of someone who has been forgotten; it is not archived");
    }
    return covered;
  }

  @Override
  public void close() {
    topic.close();
  }

  private void exchange() {
    Set<Withdrawal> here = files.read().all();
    Set<Withdrawal> there = topic.get().all();
    there.stream().filter(withdrawal -> !here.contains(withdrawal)).forEach(files::add);
    Set<Withdrawal> missing = new HashSet<>(here);
    missing.removeAll(there);
    if (!missing.isEmpty() && !(publishing.isWaiting() && lastPublished.containsAll(missing))) {
      publishing.set(PUBLISH_EVERY);
      lastPublished = missing;
      try {
        WithdrawalTopic.publish(settings, missing);
      } catch (InputException | KafkaException e) {
        health.warn("the cluster cannot be told who has been forgotten: " + e.getMessage());
      }
    }
  }
}

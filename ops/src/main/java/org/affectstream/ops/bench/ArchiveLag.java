package org.affectstream.ops.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InterruptException;

/** Watches the age of the oldest record that is not yet in the archive's files. */
final class ArchiveLag implements AutoCloseable {
  /** It does not divide the time between two files, so the looks fall at all points between. */
  private static final int LOOK_EVERY_SECONDS = 7;

  private final CountDownLatch stop = new CountDownLatch(1);
  private final CompletableFuture<Duration> longest;

  ArchiveLag(ClientSettings settings) {
    longest =
        CompletableFuture.supplyAsync(
            () -> watch(settings), task -> new Thread(task, "archive-lag").start());
  }

  /** Takes a last look, and then gives the greatest age that it saw. */
  CompletableFuture<Duration> finish() {
    close();
    return longest;
  }

  @Override
  public void close() {
    stop.countDown();
  }

  private Duration watch(ClientSettings settings) {
    Instant started = Instant.now();
    long longestMillis = 0;
    try (Admin admin = Cluster.connect(settings);
        TopicReader reader = new TopicReader(settings)) {
      Backlogs backlogs = new Backlogs(settings, admin);
      for (boolean last = false; !last; ) {
        last = stop.await(LOOK_EVERY_SECONDS, TimeUnit.SECONDS);
        Instant oldest = reader.oldestWaiting(backlogs.of(Reader.STORE)).orElseGet(Instant::now);
        // The baselines were sent at full speed, so their wait before the watch began is no lag.
        Instant since = oldest.isBefore(started) ? started : oldest;
        longestMillis = Math.max(longestMillis, Duration.between(since, Instant.now()).toMillis());
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    return Duration.ofMillis(longestMillis);
  }
}

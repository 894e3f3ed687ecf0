package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.affectstream.runtime.consent.WithdrawalTopic;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the wall up to date, on threads of its own. It follows the results, not the samples. */
public final class WallFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WallFeed.class);
  private static final List<Topic<?>> TOPICS =
      List.of(Topic.BANDS, Topic.EMOTION, Topic.VALENCE, Topic.MARKERS, Topic.MODELS);
  private static final Duration SECOND = Duration.ofSeconds(1);

  /** The stages commit every 25 ms; fetching several commits at once costs the broker less. */
  private static final long GATHER_MILLIS = 100;

  private static final int FEW_RECORDS = 1000;

  private interface Loop {
    void run() throws InterruptedException;
  }

  private final ClientSettings settings;
  private final Wall wall;
  private final WithdrawalTopic withdrawals;
  private final CountDownLatch following = new CountDownLatch(1);
  private final List<Thread> threads;
  private volatile boolean closed;

  public WallFeed(ClientSettings settings, Wall wall) {
    this.settings = settings;
    this.wall = wall;
    withdrawals = WithdrawalTopic.follow(settings);
    threads =
        List.of(keepRunning("web-results", this::follow), keepRunning("web-upkeep", this::tidy));
    threads.forEach(Thread::start);
  }

  /** Once this returns, whatever is sent reaches the wall. */
  public void awaitFollowing(Duration timeout) {
    try {
      if (!following.await(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new IllegalStateException(
            "the web stage is not yet reading from " + settings.kafka());
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    closed = true;
    withdrawals.close();
    threads.forEach(Thread::interrupt);
  }

  private void follow() throws InterruptedException {
    try (Tap tap = Tap.steady(settings)) {
      tap.followFromNow(tap.partitions(TOPICS));
      tap.rewind(Topic.MODELS);
      following.countDown();
      while (!closed) {
        int count = 0;
        for (ConsumerRecord<String, byte[]> record : tap.poll(SECOND)) {
          tap.decode(record)
              .ifPresent(
                  event ->
                      wall.take(
                          event, record.partition(), Instant.ofEpochMilli(record.timestamp())));
          count++;
        }
        if (count < FEW_RECORDS) {
          Thread.sleep(GATHER_MILLIS);
        }
      }
    }
  }

  private void tidy() throws InterruptedException {
    Thread.sleep(SECOND.toMillis() / 4);
    wall.forget(withdrawals.get());
    wall.forgetOld();
    while (!closed && !wall.unexplained().isEmpty()) {
      SessionEnds.explain(settings, wall);
    }
  }

  private Thread keepRunning(String name, Loop loop) {
    Thread thread = new Thread(() -> repeat(loop), name);
    thread.setDaemon(true);
    return thread;
  }

  private void repeat(Loop loop) {
    while (!closed) {
      try {
        loop.run();
      } catch (InterruptedException | InterruptException e) {
        return;
      } catch (RuntimeException e) {
        LOG.info("The wall cannot read from Kafka, and will try again: {}", e.toString());
        LockSupport.parkNanos(SECOND.toNanos());
      }
    }
  }
}

package org.affectstream.producer.spool;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.send.BrokerRefusals;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;

/** Sends spools to the broker, oldest first, and tries again for as long as it takes. */
final class Shipper implements Runnable {
  /** Well within the Kafka client's own buffer, unless many partitions each take a batch of it. */
  private static final long MOST_BYTES_IN_FLIGHT = 8 << 20;

  /** These let a round of up to 2,000 headsets go as one request, and so into one commit. */
  private static final Duration LINGER = Duration.ofMillis(4);

  private static final int BATCH_BYTES = 512 << 10;

  private static final Duration BETWEEN_ATTEMPTS = Duration.ofSeconds(1);

  /** A client that gets nowhere for this long is replaced, and the topics are set up again. */
  private static final Duration LONGEST_STALL = Duration.ofSeconds(60);

  private record Flight(long end, AtomicBoolean stored) {}

  private final ClientSettings settings;
  private final List<Spool> spools;
  private final Feedback feedback;
  private final Runnable onProgress;
  private final Semaphore news = new Semaphore(0);
  private volatile boolean stopped;
  private volatile @Nullable String refusal;
  private boolean prepared;

  /** The last spool is the one still being written. */
  Shipper(
      ClientSettings settings,
      boolean prepared,
      List<Spool> spools,
      Runnable onProgress,
      Feedback feedback) {
    this.settings = settings;
    this.prepared = prepared;
    this.spools = spools;
    this.onProgress = onProgress;
    this.feedback = feedback;
  }

  /** Why the broker turns the signal down; empty if it takes it, or is away. */
  Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /** There is more to send, or the broker has answered. */
  void wake() {
    news.release();
  }

  /** The caller also interrupts the thread, which may be waiting inside a client. */
  void stop() {
    stopped = true;
  }

  @Override
  public void run() {
    try {
      while (!stopped) {
        attempt();
        prepared = false;
        if (!stopped) {
          Thread.sleep(BETWEEN_ATTEMPTS.toMillis());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void attempt() throws InterruptedException {
    ChunkSender sender = null;
    try {
      if (!prepared) {
        Cluster.prepare(settings);
      }
      sender = new ChunkSender(settings, LINGER, BATCH_BYTES);
      for (Spool spool : spools) {
        ship(spool, sender, spool.equals(spools.get(spools.size() - 1)));
      }
    } catch (RuntimeException e) {
      if (!stopped) {
        refusal = BrokerRefusals.isRefusal(e) ? e.getMessage() : null;
        feedback.warn(String.valueOf(e.getMessage()));
      }
    } finally {
      if (sender != null) {
        sender.abandon();
      }
    }
  }

  private void ship(Spool spool, ChunkSender sender, boolean growing) throws InterruptedException {
    Deque<Flight> flights = new ArrayDeque<>();
    long progressAt = System.nanoTime();
    Rounds rounds = new Rounds(progressAt);
    spool.rewind();
    while (!stopped && (growing || spool.backlog() > 0)) {
      news.drainPermits();
      sender.checkHealthy();
      if (land(spool, flights) || flights.isEmpty()) {
        progressAt = System.nanoTime();
      } else if (System.nanoTime() - progressAt > LONGEST_STALL.toNanos()) {
        throw new IllegalStateException(
            "the Kafka broker at " + settings.kafka() + " has stored nothing for a minute");
      }
      boolean room =
          flights.isEmpty()
              || flights.getLast().end() - flights.getFirst().end() < MOST_BYTES_IN_FLIGHT;
      Spool.Entry entry = room ? spool.next() : null;
      if (entry != null) {
        flights.add(launch(entry, sender));
        rounds.launched(System.nanoTime());
      } else if (flights.isEmpty() && spool.markAllReadAsSent()) {
        onProgress.run();
      } else if (growing || !flights.isEmpty()) {
        TimeUnit.NANOSECONDS.sleep(rounds.nextAt() - System.nanoTime());
        news.tryAcquire(1, TimeUnit.SECONDS);
      }
    }
  }

  private Flight launch(Spool.Entry entry, ChunkSender sender) {
    Flight flight = new Flight(entry.end(), new AtomicBoolean());
    sender.send(
        entry.event(),
        () -> {
          flight.stored().set(true);
          wake();
        });
    return flight;
  }

  /** Partitions answer in any order; only an unbroken run from the oldest counts. */
  private boolean land(Spool spool, Deque<Flight> flights) {
    long stored = 0;
    while (!flights.isEmpty() && flights.getFirst().stored().get()) {
      stored = flights.removeFirst().end();
    }
    if (stored > 0) {
      refusal = null;
      spool.markSent(stored);
      onProgress.run();
    }
    return stored > 0;
  }
}

package org.affectstream.producer.live;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.send.TimeOfDay;

/** Keeps one source connected, and reads it, until told to stop. */
final class Connection {
  private static final Duration BETWEEN_ATTEMPTS = Duration.ofMillis(500);
  private static final Duration BETWEEN_LOSS_REPORTS = Duration.ofSeconds(10);

  /** When a source has been quiet this long, its last samples go out as a short chunk. */
  private static final Duration QUIET = Duration.ofSeconds(1);

  private final Headset headset;
  private final LiveSource source;
  private final Sessions sessions;
  private final Feedback feedback;
  private final CountDownLatch stop;
  private final Queue<Consumer<Sessions>> requests = new ConcurrentLinkedQueue<>();
  private volatile boolean ended;
  private boolean connected;
  private String trouble = "";
  private long lossReported;
  private long lossReportedAt = System.nanoTime() - BETWEEN_LOSS_REPORTS.toNanos();

  Connection(Headset headset, Sessions sessions, CountDownLatch stop, Feedback feedback) {
    this.headset = headset;
    this.source = headset.source();
    this.sessions = sessions;
    this.feedback = Headset.named(headset.id(), feedback);
    this.stop = stop;
  }

  Headset headset() {
    return headset;
  }

  /** Only once {@link #run} has returned. */
  Tally tally() {
    return new Tally(headset.id(), sessions.samples(), sessions.lost(), source.damaged(), trouble);
  }

  /** Has the headset's own thread do this between two reads. Any thread may call. */
  void request(Consumer<Sessions> request) {
    if (!ended) {
      requests.add(request);
    }
  }

  /** Makes one attempt; gives the cause if it fails. */
  Optional<String> connect() {
    try {
      source.connect();
      connected = true;
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of("cannot open " + source.address() + ": " + e.getMessage());
    }
  }

  void run() throws InterruptedException {
    try {
      do {
        serveRequests();
        if (!connected) {
          connect().ifPresent(this::complain);
        }
        if (connected) {
          stream();
        }
      } while (!stop.await(BETWEEN_ATTEMPTS.toMillis(), TimeUnit.MILLISECONDS));
      serveRequests();
    } finally {
      sessions.end();
    }
  }

  /** The headset has failed for good, and takes no more requests. */
  void abandon(String cause) {
    ended = true;
    trouble = cause;
  }

  private void stream() {
    try {
      readUntilStopped();
    } catch (IOException e) {
      complain(source.address() + ": " + e.getMessage());
    } finally {
      connected = false;
      source.disconnect(sessions);
      sessions.flush();
    }
  }

  private void readUntilStopped() throws IOException {
    long sampleAt = System.nanoTime();
    while (stop.getCount() > 0) {
      serveRequests();
      long before = sessions.samples();
      source.read(sessions);
      if (sessions.samples() > before) {
        sampleAt = System.nanoTime();
        report();
      } else if (System.nanoTime() - sampleAt > QUIET.toNanos()) {
        sessions.flush();
      }
    }
  }

  private void serveRequests() {
    for (var request = requests.poll(); request != null; request = requests.poll()) {
      request.accept(sessions);
    }
  }

  private void complain(String cause) {
    if (!cause.equals(trouble)) {
      trouble = cause;
      feedback.warn(cause + " (" + TimeOfDay.now() + "); trying again");
    }
  }

  private void report() {
    if (!trouble.isEmpty()) {
      trouble = "";
      feedback.warn("streaming again (" + TimeOfDay.now() + ")");
    }
    if (sessions.lost() > lossReported
        && System.nanoTime() - lossReportedAt > BETWEEN_LOSS_REPORTS.toNanos()) {
      lossReported = sessions.lost();
      lossReportedAt = System.nanoTime();
      feedback.warn(lossReported + " samples lost so far");
    }
  }
}

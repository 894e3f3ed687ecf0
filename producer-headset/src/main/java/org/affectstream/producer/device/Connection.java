package org.affectstream.producer.device;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.link.Link;
import org.affectstream.producer.send.Outlet;
import org.affectstream.producer.send.TimeOfDay;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/** Keeps one device connected, and reads it, until told to stop. */
final class Connection {
  private static final Duration BETWEEN_ATTEMPTS = Duration.ofMillis(500);

  /** A connection that gives no frame for this long is made anew. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);

  private static final Duration BETWEEN_LOSS_REPORTS = Duration.ofSeconds(10);

  private final Headset headset;
  private final Receiver receiver;
  private final Feedback feedback;
  private final CountDownLatch stop;
  private final Queue<Runnable> requests = new ConcurrentLinkedQueue<>();
  private @Nullable Link link;
  private String trouble = "";
  private long lossReported;
  private long lossReportedAt = System.nanoTime() - BETWEEN_LOSS_REPORTS.toNanos();

  Connection(
      Headset headset, Outlet outlet, int chunkLength, CountDownLatch stop, Feedback feedback) {
    this.headset = headset;
    this.feedback = message -> feedback.warn(headset.id() + ": " + message);
    this.receiver = new Receiver(headset, outlet, chunkLength, this.feedback);
    this.stop = stop;
  }

  Headset headset() {
    return headset;
  }

  /** Only once {@link #run} has returned. */
  Tally tally() {
    return receiver.tally();
  }

  /** Any thread may call. */
  void newSession(@Nullable String participant) {
    requests.add(() -> receiver.newSession(participant));
  }

  /** Makes one attempt; gives the cause if it fails. */
  Optional<String> connect() {
    try {
      link = headset.connect();
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of("cannot open " + headset.port() + ": " + e.getMessage());
    }
  }

  void run() throws InterruptedException {
    try {
      do {
        serveRequests();
        if (link == null) {
          connect().ifPresent(this::complain);
        }
        if (link != null) {
          stream(link);
        }
      } while (!stop.await(BETWEEN_ATTEMPTS.toMillis(), TimeUnit.MILLISECONDS));
    } finally {
      receiver.end();
    }
  }

  private void stream(Link open) {
    try (open) {
      Dialogue dialogue = new Dialogue(open, feedback);
      headset.device().start(dialogue);
      dialogue
          .unanswered()
          .forEach(read -> receiver.receive(read.bytes(), read.bytes().length, read.arrival()));
      dialogue.unanswered().clear();
      readUntilStopped(open);
      headset.device().stop(dialogue);
    } catch (IOException e) {
      complain(headset.port() + ": " + e.getMessage());
    } finally {
      link = null;
      receiver.disconnected();
    }
  }

  private void readUntilStopped(Link open) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long samples = receiver.tally().samples();
    long frameAt = System.nanoTime();
    long bytesSinceFrame = 0;
    while (stop.getCount() > 0) {
      serveRequests();
      int length = open.read(buffer);
      receiver.receive(buffer, length, Times.micros(Instant.now()));
      bytesSinceFrame += length;
      Tally tally = receiver.tally();
      if (tally.samples() > samples) {
        samples = tally.samples();
        frameAt = System.nanoTime();
        bytesSinceFrame = 0;
        report(tally);
      } else if (System.nanoTime() - frameAt > LONGEST_SILENCE.toNanos()) {
        throw new IOException(
            bytesSinceFrame == 0
                ? "it sends nothing"
                : "what it sends is not "
                    + headset.device().protocolName()
                    + " frames; check --protocol and --baud");
      }
    }
  }

  private void serveRequests() {
    for (Runnable request = requests.poll(); request != null; request = requests.poll()) {
      request.run();
    }
  }

  private void complain(String cause) {
    if (!cause.equals(trouble)) {
      trouble = cause;
      feedback.warn(cause + " (" + TimeOfDay.now() + "); trying again");
    }
  }

  private void report(Tally tally) {
    if (!trouble.isEmpty()) {
      trouble = "";
      feedback.warn("streaming again (" + TimeOfDay.now() + ")");
    }
    if (tally.lost() > lossReported
        && System.nanoTime() - lossReportedAt > BETWEEN_LOSS_REPORTS.toNanos()) {
      lossReported = tally.lost();
      lossReportedAt = System.nanoTime();
      feedback.warn(tally.lost() + " samples lost so far");
    }
  }
}

package org.affectstream.producer.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.producer.send.Markers;
import org.affectstream.producer.send.Outlet;
import org.jspecify.annotations.Nullable;

/** Live headsets in one process. Each has its own thread, so one that fails disturbs no other. */
public final class Rig {
  private final List<Connection> connections = new ArrayList<>();
  private final CountDownLatch stop = new CountDownLatch(1);
  private final Feedback feedback;
  private final AtomicInteger running = new AtomicInteger();
  private volatile @Nullable RuntimeException lastFailure;

  public Rig(List<Headset> headsets, Outlet outlet, int chunkLength, Feedback feedback) {
    headsets.forEach(
        headset -> connections.add(new Connection(headset, outlet, chunkLength, stop, feedback)));
    this.feedback = feedback;
  }

  /**
   * Streams until {@link #stop}, or for that many seconds, and then ends every session.
   *
   * @throws InputException at once, if not one of the devices can be opened
   */
  public List<Tally> run(double seconds) throws InterruptedException {
    List<CompletableFuture<Optional<String>>> attempts = new ArrayList<>();
    List<Thread> threads = new ArrayList<>();
    running.set(connections.size());
    for (Connection connection : connections) {
      CompletableFuture<Optional<String>> attempt = new CompletableFuture<>();
      attempts.add(attempt);
      threads.add(
          new Thread(
              () -> serve(connection, attempt, attempts), "headset " + connection.headset().id()));
    }
    threads.forEach(Thread::start);
    try {
      if (noneOpened(attempts)) {
        throw new InputException(
            attempts.stream()
                .flatMap(attempt -> attempt.join().stream())
                .collect(Collectors.joining("\n")));
      }
      awaitStop(seconds);
    } finally {
      stop();
      for (Thread thread : threads) {
        thread.join();
      }
    }
    if (running.get() == 0 && lastFailure != null) {
      throw lastFailure;
    }
    return connections.stream().map(Connection::tally).toList();
  }

  /** Has a headset, or all for "*", start a new session. Any thread may call. */
  public void newSession(String headset, @Nullable String participant) {
    connections.stream()
        .filter(connection -> Markers.concerns(headset, connection.headset().id()))
        .forEach(connection -> connection.newSession(participant));
  }

  /** Any thread may call. */
  public void stop() {
    stop.countDown();
  }

  /** An interrupt means stop; it is not kept, since the last chunks have yet to be sent. */
  private void awaitStop(double seconds) {
    try {
      stop.await((long) (seconds * 1000), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      stop();
    }
  }

  private void serve(
      Connection connection,
      CompletableFuture<Optional<String>> attempt,
      List<CompletableFuture<Optional<String>>> attempts) {
    try {
      attempt.complete(connection.connect());
      if (attempt.join().isEmpty() || !noneOpened(attempts)) {
        connection.run();
      }
    } catch (InterruptedException e) {
      stop();
    } catch (RuntimeException e) {
      giveUp(connection.headset(), e);
    } finally {
      attempt.complete(Optional.of("cannot open " + connection.headset().port()));
    }
  }

  private void giveUp(Headset headset, RuntimeException cause) {
    lastFailure = cause;
    if (running.decrementAndGet() == 0) {
      stop();
    } else {
      feedback.warn(headset.id() + ": stopped: " + cause.getMessage());
    }
  }

  private static boolean noneOpened(List<CompletableFuture<Optional<String>>> attempts) {
    return attempts.stream().allMatch(attempt -> attempt.join().isPresent());
  }
}

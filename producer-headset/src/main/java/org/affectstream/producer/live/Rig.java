package org.affectstream.producer.live;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.producer.send.Markers;
import org.affectstream.producer.send.Outlet;
import org.jspecify.annotations.Nullable;

/** Live headsets in one process. Each has its own thread, so one that fails disturbs no other. */
public final class Rig {
  public static final int MOST_HEADSETS = 500;

  private final List<Connection> connections = new CopyOnWriteArrayList<>();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final CountDownLatch stop = new CountDownLatch(1);
  private final Outlet outlet;
  private final int chunkLength;
  private final MarkerStudy trials;
  private final Feedback feedback;
  private final AtomicInteger running = new AtomicInteger();
  private volatile boolean expectsMore;
  private volatile @Nullable RuntimeException lastFailure;

  /** {@code trials} says which of the markers given to {@link #mark} start a trial. */
  public Rig(Outlet outlet, int chunkLength, MarkerStudy trials, Feedback feedback) {
    this.outlet = outlet;
    this.chunkLength = chunkLength;
    this.trials = trials;
    this.feedback = feedback;
  }

  /** Headsets may {@link #join} later, so the rig goes on even while it has none that works. */
  public void expectMore() {
    expectsMore = true;
  }

  /**
   * Streams until {@link #stop}, or for that many seconds, and then ends every session.
   *
   * @throws InputException at once, if not one of the headsets can be opened
   */
  public List<Tally> run(List<Headset> headsets, double seconds) throws InterruptedException {
    List<CompletableFuture<Optional<String>>> attempts =
        headsets.stream().map(headset -> new CompletableFuture<Optional<String>>()).toList();
    running.addAndGet(headsets.size());
    for (int i = 0; i < headsets.size(); i++) {
      start(headsets.get(i), attempts.get(i), attempts);
    }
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
    if (!expectsMore && running.get() == 0 && lastFailure != null) {
      throw lastFailure;
    }
    return connections.stream().map(Connection::tally).toList();
  }

  /** Starts a headset that has appeared since the rig began. Any thread may call. */
  public synchronized void join(Headset headset) {
    if (connections.size() >= MOST_HEADSETS) {
      feedback.warn(
          headset.id() + " is left out: a rig has at most " + MOST_HEADSETS + " headsets");
    } else if (stop.getCount() > 0) {
      running.incrementAndGet();
      start(headset, new CompletableFuture<>(), List.of());
    }
  }

  public int size() {
    return connections.size();
  }

  /** Has a headset, or all for "*", start a new session. Any thread may call. */
  public void newSession(String headset, @Nullable String participant) {
    connections.stream()
        .filter(connection -> Markers.concerns(headset, connection.headset().id()))
        .forEach(connection -> connection.request(sessions -> sessions.newSession(participant)));
  }

  /** Gives every headset a marker, at microseconds since 1970. Any thread may call. */
  public void mark(long time, String text) {
    connections.forEach(connection -> connection.request(sessions -> sessions.mark(time, text)));
  }

  /** Any thread may call. */
  public synchronized void stop() {
    stop.countDown();
  }

  private void start(
      Headset headset,
      CompletableFuture<Optional<String>> attempt,
      List<CompletableFuture<Optional<String>>> attempts) {
    Sessions sessions =
        new Sessions(
            headset, outlet, layout -> new Chunker(layout, chunkLength, running::get), trials);
    Connection connection = new Connection(headset, sessions, stop, feedback);
    Thread thread =
        new Thread(() -> serve(connection, attempt, attempts), "headset " + headset.id());
    connections.add(connection);
    threads.add(thread);
    thread.start();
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
      attempt.complete(Optional.of(Failures.describe(e)));
      giveUp(connection, e);
    } finally {
      attempt.complete(Optional.of("cannot open " + connection.headset().source().address()));
    }
  }

  private void giveUp(Connection connection, RuntimeException cause) {
    lastFailure = cause;
    connection.abandon(Failures.describe(cause));
    if (running.decrementAndGet() == 0 && !expectsMore) {
      stop();
    } else {
      feedback.warn(connection.headset().id() + ": stopped: " + cause.getMessage());
    }
  }

  private boolean noneOpened(List<CompletableFuture<Optional<String>>> attempts) {
    return !expectsMore && attempts.stream().allMatch(attempt -> attempt.join().isPresent());
  }
}

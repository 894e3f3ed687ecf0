package org.affectstream.store;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.affectstream.core.base.Feedback;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.folder.WithdrawalFiles;
import org.affectstream.store.sink.Health;
import org.affectstream.store.sink.Sink;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores every topic in an archive, exactly once. Instances that share the folder share the work.
 */
public final class StoreStage implements Stage {
  private static final Logger LOG = LoggerFactory.getLogger(StoreStage.class);

  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final Queue<CompletableFuture<Void>> flushes = new ConcurrentLinkedQueue<>();
  private final Health health;
  private volatile boolean stopping;
  private volatile @Nullable Throwable failure;

  private StoreStage(Feedback feedback) {
    health = new Health(feedback, started);
  }

  public static StoreStage start(ClientSettings settings, Path archive) {
    return start(settings, archive, Feedback.NONE);
  }

  /**
   * @param feedback hears of missed data, a full disk and the like, as the log does
   */
  public static StoreStage start(ClientSettings settings, Path archive, Feedback feedback) {
    ArchiveFormat.create(archive);
    new WithdrawalFiles(archive).read();
    TopicFolder.all(archive).forEach(folder -> folder.recover(Duration.ofHours(1)));
    StoreStage stage = new StoreStage(feedback);
    Sink sink = new Sink(settings, archive, stage.health);
    new Thread(() -> stage.run(sink), settings.group("store")).start();
    return stage;
  }

  @Override
  public String name() {
    return "store";
  }

  @Override
  public void awaitRunning(Duration timeout) {
    try {
      CompletableFuture.anyOf(started, stopped).get(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException | ExecutionException e) {
      throw new IllegalStateException(
          "the store stage is not running: "
              + health.trouble().orElse("it has not joined the cluster"),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for the store stage", e);
    }
    Throwable cause = failure;
    if (stopped.isDone()) {
      throw new IllegalStateException(
          "the store stage has stopped" + (cause == null ? "" : ": " + cause.getMessage()), cause);
    }
    health
        .trouble()
        .ifPresent(
            trouble -> {
              throw new IllegalStateException("the store stage is waiting: " + trouble);
            });
  }

  @Override
  public Optional<Throwable> failure() {
    return Optional.ofNullable(failure);
  }

  public Health health() {
    return health;
  }

  /**
   * Returns once all that was committed to this instance's partitions is in the archive's files.
   */
  public void flush() {
    CompletableFuture<Void> done = new CompletableFuture<>();
    flushes.add(done);
    try {
      CompletableFuture.anyOf(done, stopped).join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IllegalStateException(
          "the archive is not up to date: " + cause.getMessage(), cause);
    }
  }

  @Override
  public long missedRecords() {
    return health().missedRecords();
  }

  /** Stores what has been committed to the topics so far, and stops. */
  @Override
  public void close() {
    stopping = true;
    stopped.join();
  }

  private void run(Sink sink) {
    ExecutorService unhurried = Executors.newSingleThreadExecutor(StoreStage::lowPriorityThread);
    try (sink) {
      while (!stopping) {
        if (sink.isBehind() || !started.isDone()) {
          sink.step();
        } else {
          stepOn(unhurried, sink);
        }
        if (started.isDone() && !flushes.isEmpty()) {
          answerFlush(sink, flushes.remove());
        }
      }
      sink.drainBeforeStop();
    } catch (RuntimeException | Error e) {
      LOG.error("The store stage has stopped", e);
      failure = e;
    } finally {
      unhurried.shutdown();
      stopped.complete(null);
    }
  }

  /**
   * Writing a file takes a burst of CPU, and nobody waits for it as they do for a result. So the
   * store gives way, but only until it falls behind. That takes a second thread, since the system
   * lets no ordinary user raise a thread's priority again.
   */
  @SuppressWarnings("ThreadPriorityCheck") // only latency depends on it
  private static Thread lowPriorityThread(Runnable work) {
    Thread thread = new Thread(work, Thread.currentThread().getName() + "-low");
    thread.setPriority(Thread.MIN_PRIORITY + 1);
    return thread;
  }

  private static void stepOn(Executor thread, Sink sink) {
    try {
      CompletableFuture.runAsync(sink::step, thread).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private static void answerFlush(Sink sink, CompletableFuture<Void> done) {
    try {
      sink.drain();
      done.complete(null);
    } catch (RuntimeException e) {
      done.completeExceptionally(e);
    }
  }
}

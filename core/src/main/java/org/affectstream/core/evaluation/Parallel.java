package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.jspecify.annotations.Nullable;

/**
 * Runs long tasks on all cores.
 *
 * <p>Unlike a parallel stream, it hands out one task at a time, starts none after a failure, and
 * reports the failure of the earliest task, so that messages do not depend on timing. Calls may
 * nest: the caller always works, and helpers start only while a core is spare, which also bounds
 * how many folds are in memory.
 */
final class Parallel<T, R> {
  private static final Semaphore SPARE_CORES =
      new Semaphore(Runtime.getRuntime().availableProcessors() - 1);

  private final String task;
  private final List<T> items;
  private final Function<T, R> work;
  private final Feedback feedback;
  private final AtomicReferenceArray<R> results;
  private final AtomicInteger started = new AtomicInteger();
  private int finished;
  private int failedAt = Integer.MAX_VALUE;
  private volatile @Nullable Throwable failure;

  private Parallel(String task, List<T> items, Feedback feedback, Function<T, R> work) {
    this.task = task;
    this.items = items;
    this.work = work;
    this.feedback = feedback;
    this.results = new AtomicReferenceArray<>(items.size());
  }

  /** The results in the items' order. */
  static <T, R> List<R> map(String task, List<T> items, Feedback feedback, Function<T, R> work) {
    return new Parallel<>(task, items, feedback, work).run();
  }

  private List<R> run() {
    feedback.progress(task, 0, items.size());
    List<CompletableFuture<Void>> helpers = new ArrayList<>();
    do {
      while (started.get() + helpers.size() + 1 < items.size() && SPARE_CORES.tryAcquire()) {
        helpers.add(CompletableFuture.runAsync(this::help, Parallel::startDaemon));
      }
    } while (runNext());
    helpers.forEach(CompletableFuture::join);
    feedback.progress(task, items.size(), items.size());
    Throwable thrown = failure;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
    return IntStream.range(0, items.size()).mapToObj(results::get).toList();
  }

  private static void startDaemon(Runnable runnable) {
    Thread thread = new Thread(runnable, "affect-worker");
    thread.setDaemon(true);
    thread.start();
  }

  private void help() {
    try {
      while (runNext()) {}
    } finally {
      SPARE_CORES.release();
    }
  }

  /** Returns whether there may be more to do. */
  private boolean runNext() {
    int index = failure == null ? started.getAndIncrement() : items.size();
    if (index >= items.size()) {
      return false;
    }
    try {
      if (Thread.currentThread().isInterrupted()) {
        throw new IllegalStateException(task + " was interrupted");
      }
      results.set(index, work.apply(items.get(index)));
      countFinished();
    } catch (RuntimeException | Error e) {
      fail(index, e);
    }
    return true;
  }

  private synchronized void countFinished() {
    feedback.progress(task, ++finished, items.size());
  }

  private synchronized void fail(int index, Throwable thrown) {
    if (index < failedAt) {
      failedAt = index;
      failure = thrown;
    }
  }
}

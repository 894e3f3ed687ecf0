package org.affectstream.runtime.streams;

import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Interrupts a stream thread that waits without end, so that Streams replaces it. Such a thread
 * goes on sending heartbeats, and so would keep its partitions. One was seen after a power cut had
 * fenced it off, and some of Streams' steps on that path have no time limit.
 *
 * <p>A thread that is merely slow uses CPU, and is left alone. Looks are counted, and not seconds,
 * so that a pause of the whole process is no stall.
 */
final class StallWatch implements AutoCloseable {
  /** Together they outlast the longest wait that Kafka's clients end by themselves, 60 s. */
  static final int STILL_LOOKS = 14;

  private static final int LOOK_EVERY_SECONDS = 5;

  private static final Logger LOG = LoggerFactory.getLogger(StallWatch.class);

  /** A thread's CPU time, and at how many looks in a row it was the same. */
  private record Seen(long cpuNanos, int stillLooks) {}

  private final Map<Thread, Seen> threads = new ConcurrentHashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          look -> {
            Thread thread = new Thread(look, "stall-watch");
            thread.setDaemon(true);
            return thread;
          });

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  void start() {
    timer.scheduleWithFixedDelay(this::look, 0, LOOK_EVERY_SECONDS, TimeUnit.SECONDS);
  }

  /** To be called at each poll, which is a sign of life too. */
  void watch(Thread thread) {
    threads.put(thread, new Seen(-1, 0));
  }

  void look() {
    threads.keySet().removeIf(thread -> !thread.isAlive());
    threads.replaceAll(StallWatch::lookAt);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  /** A JVM that cannot measure a thread's CPU time gives -1. */
  private static Seen lookAt(Thread thread, Seen before) {
    long cpuNanos = ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
    int stillLooks = cpuNanos >= 0 && cpuNanos == before.cpuNanos() ? before.stillLooks() + 1 : 0;
    if (stillLooks < STILL_LOOKS) {
      return new Seen(cpuNanos, stillLooks);
    }
    Throwable place = new Throwable("It waits here");
    place.setStackTrace(thread.getStackTrace());
    LOG.warn("{} has done nothing for over a minute, and is interrupted", thread.getName(), place);
    thread.interrupt();
    return new Seen(cpuNanos, 0);
  }
}

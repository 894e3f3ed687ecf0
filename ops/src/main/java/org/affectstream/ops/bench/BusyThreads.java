package org.affectstream.ops.bench;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** Threads that take all the CPU they can get, as other work on a lab's computer does. */
final class BusyThreads implements AutoCloseable {
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final List<Thread> threads;

  BusyThreads(int count) {
    threads = Stream.generate(() -> new Thread(this::spin, "busy")).limit(count).toList();
    threads.forEach(Thread::start);
  }

  /** What they have used so far, which is not the pipeline's cost. */
  Duration cpu() {
    return Duration.ofNanos(
        threads.stream()
            .mapToLong(
                thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()))
            .sum());
  }

  @Override
  public void close() {
    stopped.set(true);
  }

  private void spin() {
    while (!stopped.get()) {
      // Looking again is all the work that is needed.
    }
  }
}

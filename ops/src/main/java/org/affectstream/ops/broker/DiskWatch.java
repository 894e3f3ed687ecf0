package org.affectstream.ops.broker;

import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.affectstream.core.base.Feedback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns when the embedded broker's disk runs low, and again each time the room has halved. */
public final class DiskWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DiskWatch.class);
  private static final long EVERY_SECONDS = 2;

  private final Path folder;
  private final Supplier<DiskSpace> space;
  private final Feedback feedback;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private long warnedAt = Long.MAX_VALUE;

  DiskWatch(Path folder, Supplier<DiskSpace> space, Feedback feedback) {
    this.folder = folder;
    this.space = space;
    this.feedback = feedback;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing stops the timer.
  public static DiskWatch start(Path folder, Feedback feedback) {
    DiskWatch watch = new DiskWatch(folder, () -> DiskSpace.under(folder), feedback);
    watch.timer.scheduleWithFixedDelay(watch::look, 0, EVERY_SECONDS, TimeUnit.SECONDS);
    return watch;
  }

  void look() {
    DiskSpace now = space.get();
    if (!now.low()) {
      warnedAt = Long.MAX_VALUE;
    } else if (now.free() < warnedAt / 2) {
      warnedAt = now.free();
      String warning =
          "only "
              + now.freeText()
              + " is free on the disk of "
              + folder
              + ", and the broker stops when it is full. Make room there";
      LOG.warn(warning);
      feedback.warn(warning);
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}

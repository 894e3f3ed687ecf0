package org.affectstream.ops.cli.cluster;

import java.time.Duration;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.runtime.pipeline.Pipeline;

/** What {@code up} and {@code run} do between starting their stages and being told to stop. */
final class Serving {
  private static final Duration CHECK = Duration.ofMillis(20);
  private static final Duration SLOW_START = Duration.ofMinutes(1);

  private Serving() {}

  /** Calls {@code ready} once every stage runs, and returns when a stop is asked for. */
  static void untilStopped(Pipeline pipeline, StopRequest stop, Feedback feedback, Runnable ready) {
    long start = System.nanoTime();
    while (!pipeline.health().stream().allMatch(Pipeline.Health::running)) {
      if (stop.await(CHECK)) {
        return;
      }
      if (System.nanoTime() - start > SLOW_START.toNanos()) {
        pipeline.health().stream()
            .filter(stage -> !stage.running())
            .forEach(
                stage ->
                    feedback.warn(
                        "the " + stage.stage() + " stage is still starting; the log may say why"));
      }
    }
    ready.run();
    stop.await();
  }
}

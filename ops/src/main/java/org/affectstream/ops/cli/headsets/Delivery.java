package org.affectstream.ops.cli.headsets;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.send.Outlet;
import org.affectstream.producer.spool.SpooledOutlet;

/**
 * A run's way to the broker, with or without a spool. It also answers Ctrl-C, as that must work
 * until the last chunk has gone.
 */
final class Delivery implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration PATIENCE_AFTER_CTRL_C = Duration.ofSeconds(5);
  private static final Duration FOR_EVER = Duration.ofDays(36_500);

  private final Outlet outlet;
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final StopRequest ctrlC = StopRequest.onCtrlC();
  private final Thread watcher = new Thread(this::watch, "ctrl-c");

  Delivery(Outlet outlet) {
    this.outlet = outlet;
    watcher.setDaemon(true);
    watcher.start();
  }

  Outlet outlet() {
    return outlet;
  }

  /** Runs at once if it has been pressed already. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for the source to be told.
  void onCtrlC(Runnable stopSource) {
    stopped.thenRun(stopSource);
  }

  /** Returns once the broker has everything; throws if it does not. */
  @Override
  public void close() {
    try (ctrlC) {
      if (outlet instanceof SpooledOutlet spool) {
        drain(spool);
      } else if (outlet instanceof ChunkSender sender) {
        sender.close();
      }
    } finally {
      watcher.interrupt();
    }
  }

  private void watch() {
    ctrlC.await(FOR_EVER);
    stopped.complete(null);
    if (outlet instanceof SpooledOutlet spool) {
      spool.hurry();
    }
  }

  private static void drain(SpooledOutlet spool) {
    boolean sent;
    try (spool) {
      sent = spool.drain(PATIENCE, PATIENCE_AFTER_CTRL_C);
    } catch (InterruptedException e) {
      sent = false;
    }
    String lost = spool.dropped() + " chunks were lost because the spool was full";
    if (!sent) {
      throw new IllegalStateException(
          spool.refusal().map(why -> why + ". ").orElse("the broker is away; ")
              + (spool.backlog() + 1023) / 1024
              + " KB wait in "
              + spool.folder()
              + ". The next 'affect produce' with the same --kafka, --prefix and --spool sends them, as does 'affect produce --send-spool'"
              + (spool.dropped() > 0 ? ". " + lost : ""));
    }
    if (spool.dropped() > 0) {
      throw new IllegalStateException(lost);
    }
  }
}

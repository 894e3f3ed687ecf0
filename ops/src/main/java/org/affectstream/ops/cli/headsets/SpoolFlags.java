package org.affectstream.ops.cli.headsets;

import java.nio.file.Files;
import java.nio.file.Path;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.spool.SpooledOutlet;
import org.affectstream.producer.spool.SpooledOutlet.WhenFull;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where signal waits while the broker is away. */
public final class SpoolFlags {
  /** Signal played at full speed gains nothing by running further ahead of the broker. */
  private static final long FULL_SPEED_BYTES = 8 << 20;

  @Option(
      names = "--spool",
      paramLabel = "DIR",
      description =
          "Where signal waits for the broker (default: ~/.affect/spool, or AFFECT_SPOOL).")
  private @Nullable Path folder;

  @Option(
      names = "--spool-size",
      paramLabel = "MB",
      description = "The most that may wait there (default: 1024).")
  private int megabytes = 1024;

  @Option(
      names = "--no-spool",
      description = "Write nothing to disk; ride out an outage in memory only.")
  private boolean off;

  @Option(
      names = "--wait-for-broker",
      description = "Start, and spool, even if the broker cannot be reached yet.")
  private boolean waitForBroker;

  /** Refuses within seconds a cluster that cannot be reached, unless asked to wait for it. */
  Delivery open(ClientSettings settings, WhenFull whenFull, boolean fullSpeed, Terminal terminal) {
    if (megabytes < 1) {
      throw new InputException("--spool-size must be at least 1 (megabyte), got " + megabytes);
    }
    if (off && (waitForBroker || folder != null)) {
      throw new InputException("--no-spool does not go with --spool or --wait-for-broker");
    }
    if (!waitForBroker) {
      Cluster.prepare(settings);
    }
    if (off) {
      return new Delivery(new ChunkSender(settings));
    }
    long bytes = Math.min((long) megabytes << 20, fullSpeed ? FULL_SPEED_BYTES : Long.MAX_VALUE);
    return new Delivery(
        new SpooledOutlet(
            settings,
            !waitForBroker,
            folder == null ? usualFolder() : folder,
            bytes,
            whenFull,
            terminal));
  }

  /** A service account or a container may have no home to write in. */
  public static Path usualFolder() {
    String named = System.getenv().getOrDefault("AFFECT_SPOOL", "");
    if (!named.isBlank()) {
      return Path.of(named);
    }
    Path home = Path.of(System.getProperty("user.home"));
    return Files.isWritable(home)
        ? home.resolve(".affect").resolve("spool")
        : Path.of(
            System.getProperty("java.io.tmpdir"),
            "affect-spool-" + System.getProperty("user.name").replaceAll("\\W", "_"));
  }
}

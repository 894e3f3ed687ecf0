package org.affectstream.ops.cli.cluster;

import org.affectstream.ops.metrics.MetricsServer;
import org.affectstream.runtime.cluster.Ports;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a process serves its metrics and health, if anywhere. */
final class MetricsFlags {
  @Option(
      names = "--metrics-port",
      paramLabel = "N",
      order = 800,
      description = "Serve /metrics, /health and /ready on this port (default: off).")
  private @Nullable Integer port;

  @Option(
      names = "--metrics-host",
      paramLabel = "ADDRESS",
      order = 801,
      description = "The address to serve them on (default: 127.0.0.1).")
  private String host = Ports.LOOPBACK;

  boolean given() {
    return port != null;
  }

  /** Null when no port was given. */
  @Nullable MetricsServer open() {
    return port == null
        ? null
        : new MetricsServer(Ports.address(host, Ports.checkRange(port, "--metrics-port")));
  }
}

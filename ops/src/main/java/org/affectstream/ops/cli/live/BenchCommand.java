package org.affectstream.ops.cli.live;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.ops.bench.ComputeBench;
import org.affectstream.ops.bench.LiveBench;
import org.affectstream.ops.bench.Workload;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

@Command(
    name = "bench",
    description = "Measure this machine with simulated headsets.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {BenchCommand.Compute.class, BenchCommand.Live.class},
    footer = {"  affect bench compute", "  affect bench live --headsets 200 --seconds 60"})
final class BenchCommand extends Subcommand {
  @Override
  public Integer call() {
    throw new ParameterException(
        spec().commandLine(),
        "'bench' needs one of: " + String.join(", ", spec().subcommands().keySet()));
  }

  static final class WorkloadFlags {
    @Option(names = "--sites", paramLabel = "N", description = "On each headset (default: 8).")
    int sites = Workload.HEADSET.sites();

    @Option(names = "--rate", paramLabel = "HZ", description = "Samples a second (default: 512).")
    double rate = Workload.HEADSET.rate();

    @Option(
        names = "--classes",
        paramLabel = "N",
        description = "Of the model: 2 or 3 (default: 2).")
    int classes = Workload.HEADSET.classes();

    @Option(names = "--json", description = "One JSON object.")
    boolean json;

    Workload workload() {
      return new Workload(sites, rate, classes);
    }
  }

  @Command(
      name = "compute",
      description =
          "Windows a second on one thread, from samples to band energies and probabilities (fbcsp, lda).",
      footer = "  affect bench compute --json")
  static final class Compute extends Subcommand {
    @Option(
        names = "--seconds",
        paramLabel = "S",
        description = "How long to measure, after a warm-up (default: 5).")
    private double seconds = 5;

    @Mixin private WorkloadFlags flags;

    @Override
    public Integer call() {
      if (!(seconds > 0 && seconds <= 3600)) {
        throw new InputException("--seconds must be above 0 and at most 3600, got " + seconds);
      }
      ComputeBench.Result result =
          ComputeBench.run(flags.workload(), Duration.ofNanos(Math.round(seconds * 1e9)));
      terminal()
          .out()
          .println(
              flags.json
                  ? Json.line(result)
                  : String.format(
                      Locale.ROOT,
                      "%.0f windows a second (%.1f µs each) of %d sites by %d samples, on one thread",
                      result.windowsPerSecond(),
                      result.microsecondsPerWindow(),
                      result.sites(),
                      result.samples()));
      return 0;
    }
  }

  @Command(
      name = "live",
      description = {
        "Latency and losses of paced headsets through a spool, a broker, both topologies and the archive.",
        "All of it runs in this process, on free ports. Latency is from when a window's last sample was due to a read-committed consumer."
      },
      footer = {
        "  affect bench live --headsets 1000 --seconds 300 --json",
        "  affect bench live --headsets 20 --sites 64 --rate 1000"
      })
  static final class Live extends Subcommand {
    @Option(names = "--headsets", paramLabel = "N", description = "How many (default: 32).")
    private int headsets = 32;

    @Option(
        names = "--seconds",
        paramLabel = "S",
        description = "How long to measure (default: 30).")
    private int seconds = 30;

    @Option(
        names = "--warm-up",
        paramLabel = "S",
        description = "Seconds of paced signal before that (default: 90).")
    private int warmUp = 90;

    @Option(
        names = "--busy",
        paramLabel = "N",
        description = "Run this many CPU-bound threads beside it (default: 0).")
    private int busy;

    @Option(names = "--no-spool", description = "Send straight to the broker.")
    private boolean noSpool;

    @Option(
        names = "--set",
        paramLabel = "KEY=VALUE",
        description = "A Kafka property to try, as in --config.")
    private Map<String, String> properties = new LinkedHashMap<>();

    @Mixin private WorkloadFlags flags;

    @Override
    public Integer call() {
      LiveBench bench =
          new LiveBench(flags.workload(), headsets, seconds, warmUp, busy, !noSpool, properties);
      try (StopRequest stop = StopRequest.onCtrlC()) {
        LiveBench.Result result =
            bench
                .run(terminal(), stop::requested)
                .orElseThrow(
                    () ->
                        new IllegalStateException(
                            "stopped before the end, so there are no figures"));
        terminal().out().println(flags.json ? Json.line(result) : text(result));
      }
      return 0;
    }

    private static String text(LiveBench.Result result) {
      return String.format(
          Locale.ROOT,
          "%d simulated headsets of %d sites at %.0f Hz, for %d s%nLatency  median %s ms, p99 %s ms, most %s ms%nResults  %d of %d; %d lost, %d doubled%nCost     %.2f cores, %d MB at the peak%nArchive  at most %.0f s behind, and complete %.1f s after the end",
          result.headsets(),
          result.sites(),
          result.rate(),
          result.seconds(),
          result.p50Ms(),
          result.p99Ms(),
          result.maxMs(),
          result.received(),
          result.expected(),
          result.lost(),
          result.doubled(),
          result.cores(),
          result.memoryMb(),
          result.archiveBehindSeconds(),
          result.archiveLagSeconds());
    }
  }
}

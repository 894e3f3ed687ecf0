package org.affectstream.ops.cli.cluster;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.broker.DataFolder;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.WebFlags;
import org.affectstream.ops.logging.Logs;
import org.affectstream.ops.metrics.MetricsServer;
import org.affectstream.ops.metrics.Monitor;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.web.WebStage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = {
      "Run one stage against a cluster; start more to scale out.",
      "Instances of a stage share the headsets between them, and take over from one that stops."
    },
    footer = {
      "  affect run features --kafka broker:9092 --registry http://registry:8081",
      "  affect run store --data /srv/eeg --config lab.properties",
      "  affect run web --archive /srv/eeg/archive --experiment oasis.json",
      "  affect run monitor --metrics-port 9464"
    })
final class RunCommand extends Subcommand {
  @Parameters(
      paramLabel = "STAGE",
      description =
          "features, classify, store, web (the pages), or monitor (the whole pipeline's metrics).")
  private String stage;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "The folder for local state and logs, which instances may share (default: affect-data).")
  private Path data = Path.of("affect-data");

  @Option(
      names = "--archive",
      paramLabel = "DIR",
      description = "Where store writes and web reads (default: archive in the data folder).")
  private @Nullable Path archive;

  @Mixin private WebFlags web;
  @Mixin private MetricsFlags metricsFlags;
  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    if (!Stages.NAMES.contains(stage) && !servesPages() && !stage.equals(Monitor.NAME)) {
      throw new InputException(
          "there is no stage '"
              + stage
              + "'; the stages are "
              + String.join(", ", Stages.NAMES)
              + ", "
              + WebStage.NAME
              + " and "
              + Monitor.NAME);
    }
    if (stage.equals(Monitor.NAME) && !metricsFlags.given()) {
      throw new InputException("the monitor needs --metrics-port");
    }
    if (servesPages()) {
      web.check();
    }
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    try (StopRequest stop = StopRequest.onCtrlC();
        MetricsServer metrics = metricsFlags.open();
        DataFolder own = claimInstanceFolder()) {
      Path log = Logs.toFolder(own.path());
      try (Pipeline pipeline =
          Pipeline.start(settings, List.of(plan(settings, own, metrics)), terminal())) {
        if (metrics != null) {
          metrics.watch(pipeline);
        }
        Serving.untilStopped(pipeline, stop, terminal(), () -> announce(log, metrics));
      }
    } finally {
      Logs.closeFile();
    }
    return 0;
  }

  private StagePlan plan(ClientSettings settings, DataFolder own, @Nullable MetricsServer metrics) {
    if (metrics != null && stage.equals(Monitor.NAME)) {
      return Monitor.plan(settings, metrics.meters());
    }
    Path folder = Objects.requireNonNullElse(archive, Stages.archive(data));
    return servesPages()
        ? web.plan(settings, folder)
        : Stages.named(stage, settings, own.path().resolve("state"), folder, terminal());
  }

  private boolean servesPages() {
    return stage.equals(WebStage.NAME);
  }

  /** The first that no running instance has, so that a restarted one finds its own again. */
  private DataFolder claimInstanceFolder() {
    DataFolder.checkNotFile(data);
    return IntStream.iterate(1, number -> number + 1)
        .mapToObj(
            number -> DataFolder.tryClaim(data.resolve("instances").resolve(stage + "-" + number)))
        .filter(Optional::isPresent)
        .findFirst()
        .flatMap(folder -> folder)
        .orElseThrow();
  }

  private void announce(Path log, @Nullable MetricsServer metrics) {
    terminal()
        .out()
        .println(
            "ready: "
                + stage
                + (servesPages() ? " " + web.url() : "")
                + (metrics == null ? "" : ", metrics " + metrics.url()));
    terminal().out().flush();
    terminal().say("The " + stage + " stage is ready. Log: " + log + ". Ctrl-C stops.");
  }
}

package org.affectstream.ops.cli.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.broker.DataFolder;
import org.affectstream.ops.broker.DiskWatch;
import org.affectstream.ops.broker.LocalCluster;
import org.affectstream.ops.broker.Reset;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.WebFlags;
import org.affectstream.ops.logging.Logs;
import org.affectstream.ops.metrics.MetricsServer;
import org.affectstream.ops.metrics.Monitor;
import org.affectstream.ops.net.LabAccess;
import org.affectstream.ops.net.ListenAddress;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "up",
    description = {
      "Start a broker, a registry, all stages and the web pages, until Ctrl-C.",
      "Topics, models and the archive are kept in the data folder from one start to the next. With --kafka, only the stages start, against that cluster."
    },
    footer = {
      "  affect up",
      "  affect up --data /srv/eeg --listen eeg-server.lab.example",
      "  affect up --kafka broker:9092 --registry http://registry:8081"
    })
final class UpCommand extends Subcommand {
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(15);
  private static final List<String> EMBEDDED_ONLY =
      List.of("--kafka-port", "--registry-port", "--listen", "--reset");

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder; the archive is DIR/archive (default: affect-data).")
  private Path data = Path.of("affect-data");

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The broker's port; 0 takes a free one (default: 9092).")
  private int kafkaPort = 9092;

  @Option(
      names = "--registry-port",
      paramLabel = "N",
      description = "The registry's port; 0 takes a free one (default: 8081).")
  private int registryPort = 8081;

  @Option(
      names = "--listen",
      paramLabel = "HOST[:PORT]",
      description =
          "Also let other computers in, at this address of this one, with TLS and a password that it makes. The broker takes PORT (default: 9094) and the registry the next.")
  private @Nullable String listen;

  @Option(
      names = "--reset",
      description =
          "First delete the topics, the published models and the stages' state. The archive is kept, under a dated name.")
  private boolean reset;

  @Mixin private WebFlags web;
  @Mixin private MetricsFlags metricsFlags;
  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    ClientSettings given = client.settings();
    web.check();
    try (StopRequest stop = StopRequest.onCtrlC();
        MetricsServer metrics = metricsFlags.open()) {
      if (client.namesBroker()) {
        upOnExistingCluster(given, metrics, stop);
      } else {
        upEmbedded(metrics, stop);
      }
    } finally {
      Logs.closeFile();
    }
    return 0;
  }

  private void upOnExistingCluster(
      ClientSettings settings, @Nullable MetricsServer metrics, StopRequest stop) {
    for (String flag : EMBEDDED_ONLY) {
      if (spec().commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new InputException(
            flag
                + " is for the embedded broker, but --kafka, AFFECT_KAFKA or the --config file names another");
      }
    }
    Cluster.prepare(settings);
    try (DataFolder folder = DataFolder.claim(data)) {
      Logs.toFolder(folder.path().resolve("logs"));
      serve(settings, metrics, stop);
    }
  }

  private void upEmbedded(@Nullable MetricsServer metrics, StopRequest stop) {
    if (client.namesRegistry()) {
      throw new InputException(
          "--registry needs --kafka too; the embedded registry's port is set with --registry-port");
    }
    Optional<ListenAddress> address = Optional.ofNullable(listen).map(ListenAddress::parse);
    try (DataFolder folder = DataFolder.claim(data)) {
      LocalCluster.checkPorts(kafkaPort, registryPort, address);
      Logs.toFolder(folder.path().resolve("logs"));
      if (reset) {
        Reset.of(folder).ifPresent(kept -> terminal().say("The earlier archive is now " + kept));
      }
      Optional<LabAccess> lab =
          address.map(where -> LabAccess.setUp(folder.path().resolve("security"), where));
      terminal().say("Starting the broker in " + data + " ...");
      try (DiskWatch disk = DiskWatch.start(folder.path(), terminal());
          LocalCluster cluster = LocalCluster.start(folder, kafkaPort, registryPort, lab)) {
        lab.ifPresent(this::explainAccess);
        if (!stop.requested()) {
          ClientSettings settings = client.settingsOn(cluster.settings());
          Pipeline.dismissEarlierInstances(settings);
          serve(settings, metrics, stop);
        }
      }
    }
  }

  private void serve(ClientSettings settings, @Nullable MetricsServer metrics, StopRequest stop) {
    List<StagePlan> plans = new ArrayList<>(Stages.all(settings, data, terminal()));
    plans.add(web.plan(settings, Stages.archive(data)));
    if (metrics != null) {
      plans.add(Monitor.plan(settings, metrics.meters()));
    }
    try (Pipeline pipeline = Pipeline.start(settings, plans, terminal())) {
      if (metrics != null) {
        metrics.watch(pipeline);
      }
      Serving.untilStopped(pipeline, stop, terminal(), () -> announce(settings, metrics));
      terminal().say("Stopping; the archive is being completed. A second Ctrl-C ends it at once.");
      if (!pipeline.drain(DRAIN_LIMIT)) {
        terminal()
            .say("Some input is still waiting in Kafka, and will be processed at the next start.");
      }
    }
  }

  private void announce(ClientSettings settings, @Nullable MetricsServer metrics) {
    terminal()
        .out()
        .println(
            "ready: kafka "
                + settings.kafka()
                + ", registry "
                + settings.registry().url()
                + ", web "
                + web.url()
                + (metrics == null ? "" : ", metrics " + metrics.url()));
    terminal().out().flush();
    terminal()
        .say(
            "The pipeline is ready. Archive: "
                + Stages.archive(data)
                + ". Log: "
                + data.resolve("logs").resolve("affect.log"));
    terminal()
        .say(
            "Open "
                + web.url()
                + " to watch. In other terminals, try 'affect produce simulate' and 'affect tail bands'. Ctrl-C stops.");
  }

  private void explainAccess(LabAccess lab) {
    terminal().say("Other computers connect with: affect produce ... --config client.properties");
    terminal().say("Copy that file to them from " + lab.clientFile() + ". It holds the password.");
    if (lab.address().isLoopback()) {
      terminal()
          .warn(
              lab.address().host()
                  + " is a loopback address here, so no other computer can reach it; give --listen this computer's address on the network");
    }
  }
}

package org.affectstream.ops.cli.cluster;

import java.io.PrintWriter;
import java.util.Locale;
import org.affectstream.core.base.Json;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.ops.metrics.ClusterStatus;
import org.affectstream.ops.metrics.StageReport;
import org.affectstream.schemas.ClientSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "status",
    description = {
      "Say in plain words what is wrong with a running pipeline.",
      "Exits with 0 if nothing is, with 1 if something is, and with 2 if the broker cannot be reached."
    },
    footer = {"  affect status", "  affect status --config lab.properties --json"})
final class StatusCommand extends Subcommand {
  @Option(names = "--json", description = "One JSON object.")
  private boolean json;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    ClientSettings settings = client.settings();
    ClusterStatus status = ClusterStatus.of(settings);
    if (json) {
      terminal().out().println(Json.line(status));
    } else {
      print(settings, status);
    }
    return status.ok() ? 0 : 1;
  }

  private void print(ClientSettings settings, ClusterStatus status) {
    row(
        "kafka",
        settings.kafka()
            + ", "
            + status.brokers()
            + (status.brokers() == 1 ? " broker" : " brokers"));
    for (StageReport stage : status.stages()) {
      row(
          stage.stage(),
          stage.instances()
              + " running, "
              + (stage.lagRecords() == 0
                  ? "up to date"
                  : String.format(Locale.ROOT, "%.1f s behind", stage.lagSeconds())));
    }
    row("headsets", status.headsets().size() + " streaming");
    PrintWriter out = terminal().out();
    out.println();
    status.problems().forEach(problem -> out.println(Terminal.printable("Problem: " + problem)));
    if (status.ok()) {
      out.println("The pipeline is working.");
    }
    status.notes().forEach(note -> out.println(Terminal.printable("Note: " + note)));
  }

  private void row(String name, String text) {
    terminal().out().printf(Locale.ROOT, "%-9s %s%n", name, text);
  }
}

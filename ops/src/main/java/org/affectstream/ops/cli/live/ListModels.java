package org.affectstream.ops.cli.live;

import org.affectstream.core.base.Json;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "list",
    description = "List the published models, oldest first; * marks the active ones.",
    footer = "  affect models list --json")
final class ListModels extends Subcommand {
  @Option(names = "--json", description = "One JSON object a line.")
  private boolean json;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    ModelRegistry registry = ModelCatalog.read(settings);
    if (registry.published().isEmpty()) {
      terminal()
          .say(
              "No model is published. 'affect train' makes one, and 'affect models publish' sends it.");
    }
    for (ModelRegistry.Published published : registry.published()) {
      ModelSummary model = ModelSummary.of(published, registry);
      terminal().out().println(json ? Json.line(model) : Terminal.printable(line(model)));
    }
    return 0;
  }

  private static String line(ModelSummary model) {
    return String.join(
        "  ",
        (model.active() ? "* " : "  ") + model.id(),
        model.name() + (model.participant() == null ? "" : " of " + model.participant()),
        model.recipe() + "+" + model.classifier(),
        ModelSummary.score(model.heldOut()) + (model.simulated() ? "  (simulated)" : ""));
  }
}

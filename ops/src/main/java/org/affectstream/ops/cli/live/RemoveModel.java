package org.affectstream.ops.cli.live;

import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.schemas.ClientSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "remove",
    description = {
      "Take a model that is not active off the cluster, and print its id.",
      "An archive keeps its own copy, so replays still find it."
    },
    footer = "  affect models remove 3fa9c1")
final class RemoveModel extends Subcommand {
  @Parameters(paramLabel = "ID", description = "The model's id, or the start of it.")
  private String id;

  @Option(
      names = "--force",
      description = "Even if windows still wait for it, or the store has not archived it.")
  private boolean force;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    try (ModelPublisher publisher = new ModelPublisher(settings)) {
      terminal().out().println(publisher.remove(id, force));
    }
    terminal()
        .say(
            "Removed. The broker erases its bytes when it next compacts the topic; an archive keeps its own copy.");
    return 0;
  }
}

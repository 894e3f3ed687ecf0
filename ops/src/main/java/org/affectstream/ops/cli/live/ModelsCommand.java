package org.affectstream.ops.cli.live;

import org.affectstream.ops.cli.common.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

@Command(
    name = "models",
    description = "List, import, publish, promote, roll back and remove the cluster's models.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      ListModels.class,
      ShowModel.class,
      ImportModel.class,
      PublishModel.class,
      PromoteModel.class,
      RollBackModel.class,
      RemoveModel.class
    },
    footer = {
      "  affect models list",
      "  affect models publish valence.model --activate",
      "  affect models rollback --name valence"
    })
final class ModelsCommand extends Subcommand {
  @Override
  public Integer call() {
    throw new ParameterException(
        spec().commandLine(),
        "'models' needs one of: " + String.join(", ", spec().subcommands().keySet()));
  }
}

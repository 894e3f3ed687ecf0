package org.affectstream.ops.cli.cluster;

import java.util.List;
import org.affectstream.ops.cli.common.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class ClusterCommands {
  public static final CommandGroup GROUP =
      new CommandGroup(
          "Run the pipeline",
          List.of(
              UpCommand.class,
              RunCommand.class,
              TailCommand.class,
              StatusCommand.class,
              CompletionCommand.class));

  private ClusterCommands() {}
}

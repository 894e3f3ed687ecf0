package org.affectstream.ops.cli.archive;

import java.util.List;
import org.affectstream.ops.cli.common.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class ArchiveCommands {
  public static final CommandGroup GROUP =
      new CommandGroup(
          "The archive",
          List.of(
              ArchiveCommand.class,
              ScenesCommand.class,
              RetrainCommand.class,
              ReplayCommand.class,
              ExportCommand.class));

  private ArchiveCommands() {}
}

package org.affectstream.ops.cli.files;

import java.util.List;
import org.affectstream.ops.cli.common.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class FileCommands {
  public static final CommandGroup GROUP =
      new CommandGroup(
          "Recordings and studies",
          List.of(InspectCommand.class, StudyCommand.class, ImportCommand.class));

  private FileCommands() {}
}

package org.affectstream.ops.cli.headsets;

import java.util.List;
import org.affectstream.ops.cli.common.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class HeadsetCommands {
  public static final CommandGroup GROUP =
      new CommandGroup(
          "Send signal, and pass results on",
          List.of(
              ProduceCommand.class, MarkCommand.class, DevicesCommand.class, ForwardCommand.class));

  private HeadsetCommands() {}
}

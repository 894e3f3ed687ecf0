package org.affectstream.ops.cli.archive;

import org.affectstream.ops.cli.common.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

@Command(
    name = "archive",
    description = "List, verify or compact the archive, or erase a participant from it.",
    subcommands = {
      ListSessions.class,
      VerifyArchive.class,
      CompactArchive.class,
      ForgetParticipant.class
    },
    footer = {"  affect archive list --archive lab/archive", "  affect archive forget p07"})
final class ArchiveCommand extends Subcommand {
  @Override
  public Integer call() {
    throw new ParameterException(
        spec().commandLine(), "say what to do: list, verify, compact or forget");
  }
}

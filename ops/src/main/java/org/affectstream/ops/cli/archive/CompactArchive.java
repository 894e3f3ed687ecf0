package org.affectstream.ops.cli.archive;

import java.util.Locale;
import org.affectstream.core.base.Json;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.store.upkeep.Compaction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compact",
    description = {
      "Merge small files into a few large ones, and remove results that are stored twice.",
      "It may run while the archive is being written, and is safe to interrupt."
    },
    footer = "  affect archive compact --archive lab/archive")
final class CompactArchive extends Subcommand {
  @Mixin private ArchiveFlag where;

  @Option(
      names = "--json",
      description = "Print the numbers of files and bytes as one JSON object.")
  private boolean json;

  @Override
  public Integer call() {
    Compaction done = Compaction.run(where.folder(), terminal());
    if (done.repeatsRemoved() > 0) {
      terminal().say("Removed results that were stored twice: " + done.repeatsRemoved() + ".");
    }
    terminal()
        .out()
        .println(
            json
                ? Json.line(done)
                : String.format(
                    Locale.ROOT,
                    "Files: %d (%.1f MB) before, %d (%.1f MB) now.",
                    done.filesBefore(),
                    done.bytesBefore() / 1e6,
                    done.filesAfter(),
                    done.bytesAfter() / 1e6));
    return 0;
  }
}

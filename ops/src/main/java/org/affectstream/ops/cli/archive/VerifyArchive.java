package org.affectstream.ops.cli.archive;

import java.util.stream.Collectors;
import org.affectstream.core.base.Json;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.store.upkeep.Verification;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    description = {
      "Read every record, and name what is damaged or stored twice.",
      "It exits with 1 if anything is."
    },
    footer = "  affect archive verify --archive lab/archive")
final class VerifyArchive extends Subcommand {
  @Mixin private ArchiveFlag where;

  @Option(names = "--json", description = "Print the findings as one JSON object.")
  private boolean json;

  @Override
  public Integer call() {
    Verification found = Verification.of(where.folder(), terminal());
    found.warnings().forEach(terminal()::warn);
    found.faults().forEach(terminal()::say);
    terminal().out().println(json ? Json.line(found) : text(found));
    return found.faults().isEmpty() ? 0 : 1;
  }

  private static String text(Verification found) {
    String records =
        found.records().entrySet().stream()
            .map(entry -> entry.getKey() + " " + entry.getValue())
            .collect(Collectors.joining(", "));
    return "Files: "
        + found.files()
        + ". Sessions: "
        + found.sessions()
        + ". Records: "
        + records
        + ".\n"
        + (found.faults().isEmpty()
            ? "Every file is whole, and nothing is stored twice."
            : "Faults: " + found.faults().size() + ". The other files can be read.");
  }
}

package org.affectstream.ops.cli.live;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.ops.cli.common.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "features",
    description = {
      "Print a recording's band energies, asymmetry and quality.",
      "These are the events of affect.bands, without Kafka: a 2 s window each second."
    },
    footer = {
      "  affect features rest.edf",
      "  affect features emotiv.csv --rate 128 --mains 60 --json"
    })
final class FeaturesCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "A recording. Several are one session.")
  private List<Path> files;

  @Mixin private OfflineRun run;

  @Override
  public Integer call() {
    run.print(files, null, terminal());
    return 0;
  }
}

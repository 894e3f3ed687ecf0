package org.affectstream.ops.cli.live;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.model.ModelFile;
import org.affectstream.ops.cli.common.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    description = {
      "Print a model's results for a recording.",
      "These are the events of affect.emotion, bit for bit, without Kafka. A calibrated model takes the first 30 s of usable signal as the baseline."
    },
    footer = {
      "  affect predict game.edf --model valence.model",
      "  affect predict rest.edf task.edf --model valence.model --json"
    })
final class PredictCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "A recording. Several are one session.")
  private List<Path> files;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      required = true,
      description = "From 'affect train'.")
  private Path model = Path.of("");

  @Mixin private OfflineRun run;

  @Override
  public Integer call() {
    run.print(files, ModelFile.read(model), terminal());
    return 0;
  }
}

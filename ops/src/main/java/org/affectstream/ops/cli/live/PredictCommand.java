package org.affectstream.ops.cli.live;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.model.ModelFile;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.jspecify.annotations.Nullable;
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
      description = "From 'affect train' or 'affect models import'.")
  private Path model = Path.of("");

  @Mixin private OfflineRun run;

  @Option(
      names = "--participant",
      paramLabel = "ID",
      description = "For the events (default: the headset's id).")
  private @Nullable String participant;

  @Mixin private ReadFlags reading;

  @Override
  public Integer call() {
    run.print(files, reading.options(), participant, ModelFile.read(model), terminal());
    return 0;
  }
}

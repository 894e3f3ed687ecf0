package org.affectstream.ops.cli.files;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.study.StudyEntry;
import org.affectstream.core.study.StudyWriter;
import org.affectstream.core.study.datasets.Datasets;
import org.affectstream.ops.cli.common.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Make a study of a public dataset: SEED, SEED-IV, SEED-V, DEAP or DREAMER.",
      "The study points into the dataset's own files; no signal is copied."
    },
    footer = {
      "  affect import seed ~/data/SEED --out seed.csv",
      "  affect import deap ~/data/DEAP --out deap.csv && affect evaluate deap.csv --target arousal"
    })
final class ImportCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "DATASET",
      description = "seed, seed-iv, seed-v, deap or dreamer.")
  String dataset;

  @Parameters(index = "1", paramLabel = "DIR", description = "The dataset's folder, as downloaded.")
  Path folder;

  @Option(
      names = "--out",
      paramLabel = "STUDY",
      required = true,
      description = "The table to write.")
  Path out = Path.of("");

  @Override
  public Integer call() {
    WholeFile.checkWritable(out);
    List<StudyEntry> entries = Datasets.entries(Datasets.named(dataset), folder, terminal());
    StudyWriter.write(entries, out);
    terminal().say("Wrote " + out + ": " + StudyWriter.summary(entries));
    return 0;
  }
}

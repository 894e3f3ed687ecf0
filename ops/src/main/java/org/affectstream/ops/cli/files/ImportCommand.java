package org.affectstream.ops.cli.files;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.study.StudyEntry;
import org.affectstream.core.study.StudyWriter;
import org.affectstream.core.study.bids.BidsColumns;
import org.affectstream.core.study.bids.BidsRecording;
import org.affectstream.core.study.bids.BidsStudy;
import org.affectstream.core.study.datasets.Dataset;
import org.affectstream.core.study.datasets.Datasets;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Make a study of a public dataset: any in BIDS, SEED, SEED-IV, SEED-V, DEAP or DREAMER.",
      "The study points into the dataset's own files; no signal is copied."
    },
    footer = {
      "  affect import bids ~/data/films       # lists the columns and their values",
      "  affect import bids ~/data/films --label trial_type --baseline task=rest --out films.csv",
      "  affect import seed ~/data/SEED --out seed.csv",
      "  affect import deap ~/data/DEAP --out deap.csv && affect evaluate deap.csv --target arousal"
    })
final class ImportCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "DATASET",
      description = "bids, seed, seed-iv, seed-v, deap or dreamer.")
  String dataset;

  @Parameters(index = "1", paramLabel = "DIR", description = "The dataset's folder, as downloaded.")
  Path folder;

  @Option(names = "--out", paramLabel = "STUDY", description = "The table to write.")
  @Nullable Path out;

  @Mixin BidsFlags bids;
  @Mixin ReadFlags read;

  @Override
  public Integer call() {
    if (!dataset.equalsIgnoreCase("bids")) {
      Dataset named = Datasets.named(dataset);
      if (bids.anyGiven() || !read.options().equals(ReadOptions.NONE)) {
        throw new InputException(
            "'affect import " + named.name() + "' takes only --out; the other flags are for BIDS");
      }
      write(() -> Datasets.entries(named, folder, terminal()));
    } else if (bids.chooseTrials()) {
      write(() -> BidsStudy.entries(folder, bids.choice(), read.options(), terminal()));
    } else {
      listColumns();
    }
    return 0;
  }

  private void write(Supplier<List<StudyEntry>> reading) {
    if (out == null) {
      throw new InputException("say where to write the study: --out STUDY");
    }
    WholeFile.checkWritable(out);
    List<StudyEntry> entries = reading.get();
    StudyWriter.write(entries, out);
    terminal().say("Wrote " + out + ": " + StudyWriter.summary(entries));
  }

  private void listColumns() {
    BidsColumns.of(BidsRecording.in(folder, terminal()))
        .forEach(line -> terminal().out().println(Terminal.printable(line).replace('\n', ' ')));
    String advice = "name the column of the classes with --label, and any of ratings with --rating";
    if (out != null || bids.anyGiven()) {
      throw new InputException("no study is written: " + advice);
    }
    terminal().say("To write a study, " + advice + ", and give --out");
  }
}

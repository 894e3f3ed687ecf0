package org.affectstream.ops.cli.live;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.affectstream.analysis.table.StudyTables;
import org.affectstream.analysis.table.TidyTable;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.FeatureTable;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.learning.MethodFlags;
import org.affectstream.ops.cli.learning.ModelFlag;
import org.affectstream.ops.cli.learning.StudyFlags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(
    name = "features",
    customSynopsis = {
      "affect features FILE... [--json] [--headset ID] [--participant ID] [OPTIONS]",
      "       affect features STUDY (--recipe NAME | --model FILE) [--out FILE] [OPTIONS]"
    },
    description = {
      "Print a recording's band energies, or write a study's features as a table.",
      "A recording gives the events of affect.bands, without Kafka: a 2 s window each second, with asymmetry and quality. There, --headset and --participant only name the events.",
      "A study, with --recipe or --model, gives a row for each usable window."
    },
    footer = {
      "  affect features rest.edf",
      "  affect features emotiv.csv --rate 128 --mains 60 --json",
      "  affect features study.csv --recipe band-power --out features.parquet",
      "  affect features --archive lab/archive --model emotion.model --out features.csv"
    })
final class FeaturesCommand extends Subcommand {
  /** A table holds what comes before the classifier, so these would change nothing in it. */
  private static final Set<String> AFTER_THE_FEATURES =
      Set.of(
          "--classifier",
          "--classifier-option",
          "--select",
          "--tune",
          "--temper",
          "--screen",
          "--smooth");

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The table, as .csv or .parquet (default: CSV on stdout).")
  private @Nullable Path out;

  @Mixin private ModelFlag finished;
  @Mixin private OfflineRun run;
  @Mixin private StudyFlags source;
  @Mixin private MethodFlags method;

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description = "In place of a study, a recording. Several are one session.")
  private List<Path> moreFiles = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    List<String> given =
        spec().commandLine().getParseResult().matchedOptions().stream()
            .map(OptionSpec::longestName)
            .distinct()
            .toList();
    if (given.contains("--recipe") || given.contains("--model")) {
      refuse(given, Set.of("--json", "--headset"), "does not apply to a study's table");
      refuse(
          given,
          AFTER_THE_FEATURES,
          "acts after the features, so it changes nothing in this table");
      writeTable();
    } else {
      Set<String> forTables = new HashSet<>(given);
      forTables.removeAll(Set.of("--json", "--headset", "--participant"));
      forTables.removeAll(CommandSpec.forAnnotatedObject(new ReadFlags()).optionsMap().keySet());
      refuse(given, forTables, "is for a study's table, which needs --recipe NAME or --model FILE");
      printBands();
    }
    return 0;
  }

  private void printBands() {
    Path first = source.path();
    if (first == null) {
      throw new ParameterException(spec().commandLine(), "Missing required parameter: 'FILE'");
    }
    List<Path> files = Stream.concat(Stream.of(first), moreFiles.stream()).toList();
    run.print(
        files, source.readOptions(), method.settings().build().participant(), null, terminal());
  }

  private void writeTable() throws IOException {
    if (!moreFiles.isEmpty()) {
      throw new InputException(
          "--recipe and --model take one study table; 'affect study FILE...' makes one of recordings");
    }
    Model model = finished.read(spec());
    TrainingSettings settings = method.settings().build();
    if (out != null) {
      TidyTable.check(out);
      finished.checkOutput(out);
    }
    Study study =
        source.study(
            model == null ? settings.target() : ModelFlag.target(spec(), model),
            (model == null ? settings.numeric() : model.content().learning().numeric()) != null,
            terminal());
    if (out != null) {
      source.checkOutput(out, study);
    }
    TidyTable table =
        StudyTables.features(
            model == null
                ? FeatureTable.of(study, settings, terminal())
                : FeatureTable.of(study, model, settings.participant(), terminal()));
    if (out == null) {
      table.print(terminal().out());
    } else {
      terminal().say("Wrote " + out + " (rows: " + table.write(out) + ")");
    }
  }

  private static void refuse(List<String> given, Set<String> unfit, String why) {
    for (String flag : given) {
      if (unfit.contains(flag)) {
        throw new InputException(flag + " " + why);
      }
    }
  }
}

package org.affectstream.ops.cli.learning;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.affectstream.analysis.table.StudyTables;
import org.affectstream.analysis.table.TidyTable;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.EvaluationSettings;
import org.affectstream.core.evaluation.Evaluator;
import org.affectstream.core.evaluation.ModelScoring;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.report.Report;
import org.affectstream.core.study.Study;
import org.affectstream.ops.cli.common.OutputFiles;
import org.affectstream.ops.cli.common.Subcommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "evaluate",
    description = {
      "Score a method on people, or trials, that it was not fitted to.",
      "Nothing is fitted on the held-out data, and a trial is never split."
    },
    footer = {
      "  affect evaluate study.csv",
      "  affect evaluate study.csv --recipe tangent --permutations 200 --report scores.html",
      "  affect evaluate study.csv --cv trial --folds 5 --classifier svm --tune",
      "  affect evaluate --archive affect-data/archive --trim 2",
      "  affect evaluate study.csv --target arousal --test other/study.csv --json",
      "  affect evaluate study.csv --predictions windows.parquet",
      "  affect evaluate new-people.csv --model forest.model --out scored.model"
    })
final class EvaluateCommand extends Subcommand {
  @Mixin private SplitFlags split;

  @Option(
      names = "--test",
      paramLabel = "STUDY",
      description = "Fit to the whole study, and score on this other one.")
  private @Nullable Path test;

  @Option(
      names = "--permutations",
      paramLabel = "N",
      description = "Repeat it all N times with the trials' labels shuffled, for a p-value.")
  private int permutations;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a page with the scores, plots and scalp maps.")
  private @Nullable Path report;

  @Option(
      names = "--predictions",
      paramLabel = "FILE",
      description = "Also write a row for each held-out window, as .csv or .parquet.")
  private @Nullable Path predictions;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Mixin private ModelFlag finished;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "With --model: save a copy of it that holds these scores, as its evidence.")
  private @Nullable Path out;

  @Mixin private MethodFlags method;
  @Mixin private StudyFlags source;

  @Override
  public Integer call() {
    Model model = finished.read(spec());
    TrainingSettings settings = method.settings().build();
    EvaluationSettings how =
        new EvaluationSettings(split.split(settings), permutations, report != null);
    checkFlags(model);
    Study study =
        model == null
            ? source.study(settings, terminal())
            : source.study(
                ModelFlag.target(spec(), model),
                model.content().learning().numeric() != null,
                terminal());
    Study other = test == null ? null : source.other(test, settings.target(), terminal());
    checkOutputs(study);
    Assessment result;
    if (model != null) {
      result = ModelScoring.score(study, model, settings.participant(), how, terminal());
    } else if (other != null) {
      result = Evaluator.test(study, other, settings, how, terminal());
    } else {
      result = Evaluator.evaluate(study, settings, how, terminal());
    }
    terminal().out().println(json ? Json.line(result) : EvaluationText.full(result));
    terminal().out().flush();
    write(result, model);
    return 0;
  }

  private void checkFlags(@Nullable Model model) {
    if (test != null && split.given()) {
      throw new InputException("--test holds out another study, so it takes no --cv or --folds");
    }
    if (model != null && (test != null || split.given())) {
      throw new InputException(
          "--model is scored as it is, so it takes no --test, --cv or --folds");
    }
    if (model == null && out != null) {
      throw new InputException(
          "--out saves a --model with its scores; --predictions writes a table, and 'affect train' a model");
    }
    Stream.ofNullable(predictions).forEach(TidyTable::check);
  }

  private void checkOutputs(Study study) {
    Set<Path> taken = new HashSet<>();
    for (Path output : Stream.of(report, predictions, out).filter(Objects::nonNull).toList()) {
      source.checkOutput(output, study);
      finished.checkOutput(output);
      OutputFiles.check(output, Stream.ofNullable(test).map(Path::toString), "the test study");
      if (!taken.add(output.toAbsolutePath().normalize())) {
        throw new InputException(output + ": is named for two outputs");
      }
    }
  }

  private void write(Assessment result, @Nullable Model model) {
    if (report != null) {
      Report.write(report, result);
      terminal().say("The report is in " + report);
    }
    if (predictions != null) {
      StudyTables.predictions(result.predictions(), result.classes(), result.simulated())
          .write(predictions);
      terminal().say("The predictions are in " + predictions);
    }
    if (model != null && out != null) {
      Model scored = ModelScoring.withScores(model, result);
      ModelFile.write(out, scored);
      terminal()
          .say("Saved model " + scored.id() + " (evidence: " + scored.evidence() + ") as " + out);
    }
  }
}

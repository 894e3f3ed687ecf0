package org.affectstream.ops.cli.learning;

import java.nio.file.Path;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.EvaluationSettings;
import org.affectstream.core.evaluation.Evaluator;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.report.Report;
import org.affectstream.core.study.Study;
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
      "  affect evaluate study.csv --target arousal --test other/study.csv --json"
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

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Mixin private MethodFlags method;
  @Mixin private StudyFlags source;

  @Override
  public Integer call() {
    TrainingSettings settings = method.settings().build();
    EvaluationSettings how =
        new EvaluationSettings(split.split(settings), permutations, report != null);
    if (test != null && split.given()) {
      throw new InputException("--test holds out another study, so it takes no --cv or --folds");
    }
    Study study = source.study(settings.target(), terminal());
    if (report != null) {
      source.checkOutput(report, study);
    }
    Evaluation result =
        test == null
            ? Evaluator.evaluate(study, settings, how, terminal())
            : Evaluator.test(
                study,
                source.other(test, settings.target(), terminal()),
                settings,
                how,
                terminal());
    terminal().out().println(json ? Json.line(result) : EvaluationText.full(result));
    if (report != null) {
      Report.write(report, result);
      terminal().say("The report is in " + report);
    }
    return 0;
  }
}

package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.ClassifierKind;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.evaluation.Comparison;
import org.affectstream.core.evaluation.PairedDifference;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.study.Study;
import org.affectstream.ops.cli.common.Subcommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = {
      "Score several recipes and classifiers on the same folds, as one table.",
      "Without --recipes and --classifiers: every recipe but the network with its own classifier,"
          + " and fbcsp with every classifier."
    },
    footer = {
      "  affect compare study.csv",
      "  affect compare study.csv --recipes fbcsp,tangent --classifiers lda,svm --window 2",
      "  affect compare study.csv --recipes all --cv trial --json"
    })
final class CompareCommand extends Subcommand {
  private static final String ALL = "all";

  @Option(
      names = {"--recipes", "--recipe"},
      split = ",",
      paramLabel = "NAME",
      completionCandidates = MethodFlags.RecipeNames.class,
      description = "${COMPLETION-CANDIDATES}, or all.")
  private List<String> recipes = new ArrayList<>();

  @Option(
      names = {"--classifiers", "--classifier"},
      split = ",",
      paramLabel = "NAME",
      completionCandidates = MethodFlags.ClassifierNames.class,
      description = "${COMPLETION-CANDIDATES}, or all; each is tried with each recipe.")
  private List<String> classifiers = new ArrayList<>();

  @Option(names = "--json", description = "Print the table as one JSON object.")
  private boolean json;

  @Mixin private SplitFlags split;
  @Mixin private TrainingFlags training;
  @Mixin private StudyFlags source;

  @Override
  public Integer call() {
    List<TrainingSettings> methods = methods(training.settings().build());
    Study study = source.study(training.target(), terminal());
    Comparison comparison = Comparison.of(study, methods, split.split(methods.get(0)), terminal());
    terminal().out().println(json ? Json.line(comparison) : text(comparison));
    return 0;
  }

  private List<TrainingSettings> methods(TrainingSettings common) {
    List<String> everyClassifier = Classifiers.ALL.stream().map(ClassifierKind::name).toList();
    List<String> quickRecipes =
        Recipes.names().stream().filter(name -> Named.classifierOf(name).isPresent()).toList();
    boolean nothingNamed = recipes.isEmpty() && classifiers.isEmpty();
    Set<TrainingSettings> methods = new LinkedHashSet<>();
    for (String recipe : recipes.isEmpty() ? quickRecipes : expanded(recipes, Recipes.names())) {
      TrainingSettings.Builder method = common.toBuilder().recipe(Named.recipe(recipe));
      List<String> tried =
          nothingNamed && recipe.equals(TrainingSettings.DEFAULT_RECIPE)
              ? everyClassifier
              : expanded(classifiers, everyClassifier);
      if (tried.isEmpty()) {
        methods.add(method.build());
      }
      tried.forEach(
          name -> methods.add(method.classifier(Named.classifierFor(recipe, name)).build()));
    }
    return List.copyOf(methods);
  }

  private static List<String> expanded(List<String> names, List<String> all) {
    return names.stream().anyMatch(ALL::equalsIgnoreCase) ? all : names;
  }

  private static String text(Comparison comparison) {
    Columns head =
        new Columns(2)
            .row("Study", EvaluationText.data(comparison.data()))
            .row("Held out", comparison.heldOut())
            .row("Chance", comparison.chance())
            .row("Order alone", comparison.controls().order())
            .row("A coin's log loss", comparison.chanceLogLoss());
    Columns table =
        new Columns(2)
            .row(
                "Recipe",
                "Classifier",
                "Balanced accuracy",
                "95 % interval",
                "AUC",
                "Less the best (95 % interval)",
                "Window (s)",
                "Windows");
    for (Comparison.Result of : comparison.results()) {
      table.row(
          of.recipe(),
          of.classifier(),
          of.balancedAccuracy(),
          EvaluationText.interval(of.interval()),
          of.auc(),
          of.equals(comparison.results().get(0)) ? "best" : text(of.difference()),
          String.valueOf(of.windowing().seconds()),
          of.windows());
    }
    List<String> parts =
        new ArrayList<>(List.of(head.toString(), table.toString(), probabilities(comparison)));
    parts.addAll(comparison.controls().confounds());
    if (!comparison.skipped().isEmpty()) {
      Columns skipped = new Columns(3);
      comparison.skipped().forEach(of -> skipped.row(of.recipe(), of.classifier(), of.reason()));
      parts.add("Not scored:\n" + skipped);
    }
    parts.add(comparison.caution());
    return String.join("\n\n", parts);
  }

  private static @Nullable String text(@Nullable PairedDifference difference) {
    return difference == null
        ? null
        : String.format(
            Locale.ROOT,
            "%+.3f (%+.3f to %+.3f)",
            difference.mean(),
            difference.low(),
            difference.high());
  }

  private static String probabilities(Comparison comparison) {
    Columns table =
        new Columns(2)
            .row(
                "Recipe", "Classifier", "Log loss", "Brier", "Calibration error", "Flips a minute");
    for (Comparison.Result of : comparison.results()) {
      ProbabilityScores smoothed = of.smoothed();
      table.row(
          of.recipe(),
          of.classifier(),
          both(of.logLoss(), smoothed, ProbabilityScores::logLoss),
          both(of.brier(), smoothed, ProbabilityScores::brier),
          both(of.calibrationError(), smoothed, ProbabilityScores::calibrationError),
          both(
              EvaluationText.flips(of.flipsPerMinute()),
              smoothed,
              each -> Columns.cell(EvaluationText.flips(each.flipsPerMinute()))));
    }
    boolean smooths = comparison.results().get(0).smoothed() != null;
    return (smooths ? "Probabilities of each window, and (smoothed):\n" : "") + table;
  }

  private static String both(
      @Nullable Object raw,
      @Nullable ProbabilityScores smoothed,
      Function<ProbabilityScores, Object> score) {
    return Columns.cell(raw)
        + (smoothed == null ? "" : " (" + Columns.cell(score.apply(smoothed)) + ")");
  }
}

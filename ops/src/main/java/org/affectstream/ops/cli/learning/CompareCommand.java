package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.ClassifierKind;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.evaluation.Comparison;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.study.Study;
import org.affectstream.ops.cli.common.Subcommand;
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
    Study study = source.study(methods.get(0), terminal());
    Comparison comparison = Comparison.of(study, methods, split.split(methods.get(0)), terminal());
    terminal().out().println(json ? Json.line(comparison) : ComparisonText.of(comparison));
    return 0;
  }

  private List<TrainingSettings> methods(TrainingSettings common) {
    List<String> everyClassifier = Classifiers.ALL.stream().map(ClassifierKind::name).toList();
    List<String> quickRecipes =
        common.regresses()
            ? Recipes.namesForNumbers()
            : Recipes.names().stream()
                .filter(name -> Named.classifierOf(name).isPresent())
                .toList();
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
}

package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.ClassifierKind;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.classifier.Ridge;
import org.affectstream.core.evaluation.Options;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.NumericTarget;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.recipe.Recipe;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how a model is made, for every command that fits one. */
public final class MethodFlags {
  @Option(
      names = "--recipe",
      paramLabel = "NAME",
      completionCandidates = RecipeNames.class,
      description = "How windows become features: ${COMPLETION-CANDIDATES} (default: fbcsp).")
  private @Nullable String recipeName;

  @Option(
      names = "--recipe-option",
      paramLabel = "NAME=VALUE",
      description =
          "Changes one of the recipe's settings; may be repeated. An unknown name lists them.")
  private List<String> recipeOptions = new ArrayList<>();

  @Option(
      names = "--classifier",
      paramLabel = "NAME",
      completionCandidates = ClassifierNames.class,
      description = "${COMPLETION-CANDIDATES} (default: the recipe's own).")
  private @Nullable String classifier;

  @Option(
      names = "--classifier-option",
      paramLabel = "NAME=VALUE",
      description = "Likewise for the classifier.")
  private List<String> classifierOptions = new ArrayList<>();

  @Mixin private TrainingFlags training;
  @Mixin private FgHaNetFlags network;

  public String target() {
    return training.target();
  }

  public TrainingSettings.Builder settings() {
    String recipe =
        Objects.requireNonNullElse(
            recipeName,
            training.regresses()
                ? TrainingSettings.DEFAULT_REGRESSION_RECIPE
                : TrainingSettings.DEFAULT_RECIPE);
    Named<Recipe> chosen = Options.apply(Named.recipe(recipe), recipeOptions);
    if (training.regresses()) {
      Ridge ridge =
          Options.apply(new Named<>("ridge", Ridge.DEFAULTS), classifierOptions).settings();
      return training
          .settings()
          .recipe(chosen.with(network.applyTo(chosen.settings())))
          .classifier(classifier == null ? null : Named.classifier(classifier))
          .numeric(new NumericTarget(ridge, null));
    }
    Named<Classifier> base =
        classifier == null
            ? Named.classifierOf(recipe).orElse(null)
            : Named.classifierFor(recipe, classifier);
    if (base == null && !classifierOptions.isEmpty()) {
      throw new InputException(
          recipe + " has a predictor of its own: --classifier-option needs a --classifier");
    }
    return training
        .settings()
        .recipe(chosen.with(network.applyTo(chosen.settings())))
        .classifier(base == null ? null : Options.apply(base, classifierOptions));
  }

  static final class RecipeNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Recipes.names().iterator();
    }
  }

  static final class ClassifierNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Classifiers.ALL.stream().map(ClassifierKind::name).iterator();
    }
  }
}

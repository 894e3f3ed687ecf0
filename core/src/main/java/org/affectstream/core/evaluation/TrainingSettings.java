package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.FeatureSelection;
import org.affectstream.core.model.Cleaning;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.ModelContent;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.NumericTarget;
import org.affectstream.core.model.Preprocessing;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Windowing;
import org.jspecify.annotations.Nullable;

/**
 * What the user asks for; whatever is null is settled by the recipe or the study.
 *
 * @param selections null for the recipe's own; of several, inner folds choose one
 * @param calibrate null to calibrate when the study has baselines
 * @param preprocessing its reference is replaced if {@code sites} asks for the average
 * @param numeric null for a target of classes
 * @param target the column that gave the study its labels
 * @param name the model's; null for the target's
 * @param participant only this person's rows are used, and the model is theirs
 */
public record TrainingSettings(
    Named<Recipe> recipe,
    @Nullable Named<Classifier> classifier,
    @Nullable List<FeatureSelection> selections,
    boolean tune,
    @Nullable Boolean calibrate,
    Cleaning cleaning,
    @Nullable Double windowSeconds,
    @Nullable Double hopSeconds,
    SiteChoice sites,
    Preprocessing preprocessing,
    SafeguardSettings safeguards,
    @Nullable NumericTarget numeric,
    long seed,
    String target,
    @Nullable String name,
    @Nullable String participant) {
  public static final String DEFAULT_RECIPE = "fbcsp";
  public static final String DEFAULT_REGRESSION_RECIPE = "band-power";
  public static final String DEFAULT_TARGET = "label";
  public static final long DEFAULT_SEED = 0;

  public TrainingSettings {
    if (name != null) {
      ModelContent.checkName(name);
    }
  }

  public static TrainingSettings defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return builder()
        .recipe(recipe)
        .classifier(classifier)
        .selections(selections)
        .tune(tune)
        .calibrate(calibrate)
        .cleaning(cleaning)
        .windowSeconds(windowSeconds)
        .hopSeconds(hopSeconds)
        .siteChoice(sites)
        .preprocessing(preprocessing)
        .safeguards(safeguards)
        .numeric(numeric)
        .seed(seed)
        .target(target)
        .name(name)
        .participant(participant);
  }

  /** The given name; else "emotion" for the target "label", and the target's own for any other. */
  public String modelName() {
    if (name != null) {
      return name;
    }
    String word =
        target
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\p{N}]+", " ")
            .strip()
            .replace(' ', '-');
    return word.isEmpty() || word.equals(DEFAULT_TARGET) ? "emotion" : ModelContent.checkName(word);
  }

  /** A window of another length keeps the recipe's hop, unless that would skip signal. */
  Windowing windowing() {
    Windowing own = recipe.settings().defaultWindowing();
    double seconds = Objects.requireNonNullElse(windowSeconds, own.seconds());
    double hop = own.hopSeconds() == own.seconds() ? seconds : Math.min(own.hopSeconds(), seconds);
    return new Windowing(seconds, Objects.requireNonNullElse(hopSeconds, hop));
  }

  /** The given one, or else the recipe's; null for a recipe's own predictor. */
  @Nullable Named<Classifier> classifierInUse() {
    return classifier != null ? classifier : Named.classifierOf(recipe.name()).orElse(null);
  }

  public boolean regresses() {
    return numeric != null && numeric.ridge() != null;
  }

  Learning learning() {
    if (regresses()) {
      checkCanRegress();
      return new Learning(null, List.of(), false, seed, numeric);
    }
    Named<Classifier> chosen = classifierInUse();
    List<FeatureSelection> kept =
        Objects.requireNonNullElse(selections, List.of(Recipes.named(recipe.name()).selection()));
    if (kept.equals(List.of(FeatureSelection.NONE))) {
      kept = List.of();
    }
    if (chosen == null && (tune || !kept.isEmpty())) {
      throw new InputException(
          recipe.name() + " has a predictor of its own: --tune and --select need a --classifier");
    }
    return new Learning(chosen, kept, tune, seed, numeric);
  }

  private void checkCanRegress() {
    if (recipe.settings().needsClasses()) {
      throw new InputException(
          recipe.name()
              + " learns its features from classes, so it cannot go with --regress; use --split-at X, or one of "
              + String.join(", ", Recipes.namesForNumbers()));
    }
    if (classifier != null || selections != null || tune) {
      throw new InputException(
          "--regress fits a ridge model, so it takes no --classifier, --select or --tune");
    }
  }

  /** Starts from the defaults. */
  public static final class Builder {
    private Named<Recipe> recipe = Named.recipe(DEFAULT_RECIPE);
    private @Nullable Named<Classifier> classifier;
    private @Nullable List<FeatureSelection> selections;
    private boolean tune;
    private @Nullable Boolean calibrate;
    private Cleaning cleaning = Cleaning.NONE;
    private @Nullable Double windowSeconds;
    private @Nullable Double hopSeconds;
    private SiteChoice sites = new SiteChoice(null, List.of(), false);
    private Preprocessing preprocessing = Preprocessing.NONE;
    private SafeguardSettings safeguards = SafeguardSettings.DEFAULTS;
    private @Nullable NumericTarget numeric;
    private long seed = DEFAULT_SEED;
    private String target = DEFAULT_TARGET;
    private @Nullable String name;
    private @Nullable String participant;

    private Builder() {}

    public Builder recipe(Named<Recipe> value) {
      recipe = value;
      return this;
    }

    public Builder classifier(@Nullable Named<Classifier> value) {
      classifier = value;
      return this;
    }

    public Builder selections(@Nullable List<FeatureSelection> value) {
      selections = value;
      return this;
    }

    public Builder tune(boolean value) {
      tune = value;
      return this;
    }

    public Builder calibrate(@Nullable Boolean value) {
      calibrate = value;
      return this;
    }

    public Builder cleaning(Cleaning value) {
      cleaning = value;
      return this;
    }

    public Builder windowSeconds(@Nullable Double value) {
      windowSeconds = value;
      return this;
    }

    public Builder hopSeconds(@Nullable Double value) {
      hopSeconds = value;
      return this;
    }

    public Builder sites(@Nullable List<Site> value) {
      return siteChoice(new SiteChoice(value, sites.without(), sites.averageReference()));
    }

    public Builder siteChoice(SiteChoice value) {
      sites = value;
      return this;
    }

    public Builder preprocessing(Preprocessing value) {
      preprocessing = value;
      return this;
    }

    public Builder safeguards(SafeguardSettings value) {
      safeguards = value;
      return this;
    }

    public Builder numeric(@Nullable NumericTarget value) {
      numeric = value;
      return this;
    }

    public Builder seed(long value) {
      seed = value;
      return this;
    }

    public Builder target(String value) {
      target = value;
      return this;
    }

    public Builder name(@Nullable String value) {
      name = value;
      return this;
    }

    public Builder participant(@Nullable String value) {
      participant = value;
      return this;
    }

    public TrainingSettings build() {
      return new TrainingSettings(
          recipe,
          classifier,
          selections,
          tune,
          calibrate,
          cleaning,
          windowSeconds,
          hopSeconds,
          sites,
          preprocessing,
          safeguards,
          numeric,
          seed,
          target,
          name,
          participant);
    }
  }
}

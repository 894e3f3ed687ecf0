package org.affectstream.ops.cli.learning;

import org.affectstream.core.classifier.Ridge;
import org.affectstream.core.evaluation.SafeguardSettings;
import org.affectstream.core.evaluation.Selections;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Cleaning;
import org.affectstream.core.model.NumericTarget;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that apply whichever the recipe and the classifier. */
final class TrainingFlags {
  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The study's column of classes or numbers (default: label).")
  private String target = TrainingSettings.DEFAULT_TARGET;

  @Option(
      names = "--regress",
      description =
          "Estimate a target of numbers, by ridge regression. The default recipe is then band-power.")
  private boolean regress;

  @Option(
      names = "--split-at",
      paramLabel = "X",
      description = "Make two classes of a target of numbers: high above X, and low otherwise.")
  private @Nullable Double splitAt;

  @Mixin private SignalFlags signal;

  @Option(
      names = "--window",
      paramLabel = "SECONDS",
      description = "A window's length, up to 10 (default: the recipe's own).")
  private @Nullable Double window;

  @Option(
      names = "--hop",
      paramLabel = "SECONDS",
      description = "From one window to the next (default: the recipe's own).")
  private @Nullable Double hop;

  @Option(
      names = "--calibrate",
      negatable = true,
      description =
          "Measure each person against their baseline (default: if the study has baselines).")
  private @Nullable Boolean calibrate;

  @Option(
      names = "--clean",
      paramLabel = "ica|none",
      description = "ica removes eye components, as found in each person's baseline.")
  private Cleaning cleaning = Cleaning.NONE;

  @Option(
      names = "--select",
      paramLabel = "HOW",
      description =
          "Keep only some features: mi:24 (the best 24 by mutual information), anova:24, anova:0.05"
              + " or none. Of several, as in mi:12,24,50,96, inner folds choose one.")
  private @Nullable String select;

  @Option(
      names = "--tune",
      description =
          "Search the classifier's settings, in inner folds of each fold's training data.")
  private boolean tune;

  @Option(
      names = "--temper",
      negatable = true,
      description =
          "Make the probabilities as sure as they proved on held-out data (default: on). It never"
              + " changes a label.")
  private @Nullable Boolean temper;

  @Option(
      names = "--screen",
      negatable = true,
      description = "Give the status UNFAMILIAR to signal unlike the training data (default: on).")
  private @Nullable Boolean screen;

  @Option(
      names = "--smooth",
      paramLabel = "SECONDS",
      description = "The time constant of the smoothed results; 0 for none (default: 4).")
  private double smooth = SafeguardSettings.DEFAULTS.smoothSeconds();

  @Option(
      names = "--participant",
      paramLabel = "ID",
      description = "Use only this person's rows, for a model of their own.")
  private @Nullable String participant;

  @Option(names = "--seed", paramLabel = "N", description = "For all that is random (default: 0).")
  private long seed = TrainingSettings.DEFAULT_SEED;

  boolean regresses() {
    return regress;
  }

  String target() {
    return target;
  }

  TrainingSettings.Builder settings() {
    return TrainingSettings.builder()
        .target(target)
        .siteChoice(signal.sites())
        .preprocessing(signal.preprocessing())
        .windowSeconds(window)
        .hopSeconds(hop)
        .calibrate(calibrate)
        .cleaning(cleaning)
        .selections(select == null ? null : Selections.parse(select))
        .tune(tune)
        .numeric(
            regress || splitAt != null
                ? new NumericTarget(regress ? Ridge.DEFAULTS : null, splitAt)
                : null)
        .safeguards(
            new SafeguardSettings(
                !Boolean.FALSE.equals(temper), !Boolean.FALSE.equals(screen), smooth))
        .participant(participant)
        .seed(seed);
  }
}

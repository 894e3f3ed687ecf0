package org.affectstream.ops.cli.learning;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recipe.fghanet.BandRange;
import org.affectstream.core.recipe.fghanet.FgHaNet;
import org.affectstream.core.recipe.fghanet.LearningRates;
import org.affectstream.core.recipe.fghanet.Schedule;
import org.affectstream.core.recipe.fghanet.Stages;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code --recipe fghanet}. */
final class FgHaNetFlags {
  @Option(
      names = "--paper",
      description =
          "fghanet: the paper's settings: 41 spatial filters, 700 epochs a stage, no early stop."
              + " The flags below override them.")
  boolean paper;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description =
          "fghanet: the most epochs in each stage (default: 5 to 100, by the study's size).")
  @Nullable Integer epochs;

  @Option(
      names = "--stages",
      paramLabel = "LIST",
      description = "fghanet: the stages to run: 1, 1+3 or 1+2+3 (the default).")
  @Nullable String stages;

  @Option(
      names = "--spatial-filters",
      paramLabel = "N",
      description = "fghanet: spatial filters in each branch (default: 8).")
  @Nullable Integer spatialFilters;

  @Option(
      names = "--bands",
      paramLabel = "LOW-HIGH",
      description =
          "fghanet: the range in Hz that the 2 Hz filters cover (default: 0.1-76, or as much of"
              + " it as the rate holds).")
  @Nullable String bands;

  @Option(
      names = "--learning-rate",
      paramLabel = "RATE",
      description = "fghanet: one rate for all weights; stage 3 takes half of it.")
  @Nullable Double learningRate;

  @Option(
      names = "--band-penalty",
      paramLabel = "X",
      description = "fghanet: how hard the dense layer is pushed to use few bands (default: 0.05).")
  @Nullable Double bandPenalty;

  @Option(
      names = "--early-stop",
      negatable = true,
      description =
          "fghanet: hold out a fifth of the trials and keep each stage's best epoch (default: on).")
  @Nullable Boolean earlyStop;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description = "fghanet: keep training's state in this folder, and resume from it.")
  @Nullable Path checkpoint;

  /** The recipe under the flags that were given; they are refused for any other recipe. */
  Recipe applyTo(Recipe recipe) {
    List<String> given = given();
    if (given.isEmpty()) {
      return recipe;
    }
    if (!(recipe instanceof FgHaNet chosen)) {
      throw new InputException(given.get(0) + " applies only to --recipe fghanet");
    }
    FgHaNet base = paper ? FgHaNet.PAPER : chosen;
    int filters = spatialFilters == null ? base.spatialFilters() : spatialFilters;
    return new FgHaNet(
        filters,
        bands == null ? base.bands() : BandRange.parse(bands),
        applyTo(base.schedule(), paper ? 1 : (double) filters / base.spatialFilters()),
        checkpoint);
  }

  private Schedule applyTo(Schedule base, double widening) {
    return new Schedule(
        stages == null ? base.stages() : Stages.of(stages),
        epochs == null ? base.epochs() : epochs,
        earlyStop == null ? base.stopEarly() : earlyStop,
        learningRate == null
            ? base.rates().forWiderLayer(widening)
            : LearningRates.all(learningRate),
        bandPenalty == null ? base.bandPenalty() : bandPenalty);
  }

  private List<String> given() {
    Map<String, Boolean> flags = new LinkedHashMap<>();
    flags.put("--paper", paper);
    flags.put("--epochs", epochs != null);
    flags.put("--stages", stages != null);
    flags.put("--spatial-filters", spatialFilters != null);
    flags.put("--bands", bands != null);
    flags.put("--learning-rate", learningRate != null);
    flags.put("--band-penalty", bandPenalty != null);
    flags.put("--early-stop", earlyStop != null);
    flags.put("--checkpoint", checkpoint != null);
    return flags.entrySet().stream().filter(Map.Entry::getValue).map(Map.Entry::getKey).toList();
  }
}

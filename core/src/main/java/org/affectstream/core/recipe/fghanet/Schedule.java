package org.affectstream.core.recipe.fghanet;

import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * How the network is trained.
 *
 * @param epochs the most in each stage; null to fit them to the number of windows
 * @param stopEarly whether a fifth of the trials is held out to choose each stage's best epoch
 * @param bandPenalty how hard the dense layer is pushed to use few bands; the paper has none
 */
public record Schedule(
    Stages stages,
    @Nullable Integer epochs,
    boolean stopEarly,
    LearningRates rates,
    double bandPenalty) {
  public static final Schedule QUICK =
      new Schedule(Stages.ALL, null, true, LearningRates.QUICK, 0.05);
  public static final Schedule PAPER = new Schedule(Stages.ALL, 700, false, LearningRates.PAPER, 0);

  private static final int MOST_EPOCHS = 100_000;
  private static final int FITTED_STEPS = 300;
  private static final int FEWEST_FITTED_EPOCHS = 5;
  private static final int MOST_FITTED_EPOCHS = 100;
  private static final int LEAST_PATIENCE = 5;

  public Schedule {
    Objects.requireNonNull(stages, "stages");
    Objects.requireNonNull(rates, "rates");
    if (epochs != null && (epochs < 1 || epochs > MOST_EPOCHS)) {
      throw new InputException("--epochs must be from 1 to " + MOST_EPOCHS + ", got " + epochs);
    }
    if (!(bandPenalty >= 0 && bandPenalty <= 1)) {
      throw new InputException("--band-penalty must be from 0 to 1, got " + bandPenalty);
    }
  }

  static int batchSize(int stage) {
    return stage == 3 ? 100 : 32;
  }

  /** How many epochs without a better held-out loss end a stage of that many. */
  static int patience(int epochs) {
    return Math.max(LEAST_PATIENCE, epochs / 5);
  }

  LearningRates ratesIn(int stage) {
    return stage == 3 ? rates.inLastStage() : rates;
  }

  /** Adam's progress is counted in steps, so a large study needs fewer epochs than a small one. */
  int epochsIn(int stage, int windows) {
    if (epochs != null) {
      return epochs;
    }
    int fitted = 1 + (FITTED_STEPS - 1) / Batches.count(windows, batchSize(stage));
    return Math.max(FEWEST_FITTED_EPOCHS, Math.min(MOST_FITTED_EPOCHS, fitted));
  }
}

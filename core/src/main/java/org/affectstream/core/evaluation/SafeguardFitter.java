package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.model.Screen;
import org.affectstream.core.model.TargetRange;
import org.affectstream.core.model.Tempering;
import org.jspecify.annotations.Nullable;

/** Fits a model's {@link Safeguards}, on the given rows and nothing else. */
final class SafeguardFitter {
  /** With fewer people, their spread says too little, and trials are the units of evidence. */
  private static final int ENOUGH_PEOPLE = 5;

  private record Job(List<Integer> pool, Tuning.@Nullable Candidate chosen) {}

  private final Fitter fitter;
  private final MeasuredStudy data;
  private final SafeguardSettings settings;
  private final Map<Job, Optional<Tempering>> temperings = new ConcurrentHashMap<>(64);

  SafeguardFitter(Fitter fitter, SafeguardSettings settings) {
    this.fitter = new Fitter(fitter.data(), fitter.learning(), fitter.cv(), Feedback.NONE);
    this.data = fitter.data();
    this.settings = settings;
  }

  /**
   * @param train the rows that the model was fitted to
   * @param pool those of them within which to hold out for tempering; equal pools share the work
   * @param chosen the model's classifier and selection; null for a recipe's own predictor
   */
  Safeguards fit(int[] train, int[] pool, Tuning.@Nullable Candidate chosen) {
    Tempering tempering = null;
    if (settings.temper()) {
      tempering = tempering(pool, chosen).or(() -> tempering(train, chosen)).orElse(null);
    }
    return new Safeguards(
        tempering, settings.screen() ? screen(train) : null, settings.smoothSeconds());
  }

  private Screen screen(int[] rows) {
    return Screen.fit(
        Design.grouped(rows, data.design().participantOf()).stream()
            .map(person -> data.windowsOf(person).map(MeasuredWindow::oddities))
            .map(oddities -> oddities.toArray(double[][]::new))
            .toList());
  }

  private Optional<Tempering> tempering(int[] pool, Tuning.@Nullable Candidate chosen) {
    int[] usable = data.usable(pool);
    return temperings.computeIfAbsent(
        new Job(Arrays.stream(usable).boxed().toList(), chosen), job -> temper(usable, chosen));
  }

  /** The folds are dealt anew, since a search has picked its settings to suit its own. */
  private Optional<Tempering> temper(int[] pool, Tuning.@Nullable Candidate chosen) {
    Design design = data.design();
    long seed = fitter.learning().seed() + 1;
    int people = Design.count(pool, design.participantOf());
    if (fitter.cv() == CrossValidation.PARTICIPANT && people > 1) {
      int[] unitOf = people >= ENOUGH_PEOPLE ? design.participantOf() : design.clusterOf();
      Optional<Tempering> acrossPeople =
          temperOn(Folds.innerByParticipant(design, pool, seed), chosen, unitOf, "participants");
      if (acrossPeople.isPresent()) {
        return acrossPeople;
      }
    }
    return temperOn(Folds.innerByTrial(design, pool, seed), chosen, design.clusterOf(), "trials");
  }

  private Optional<Tempering> temperOn(
      List<Fold> folds, Tuning.@Nullable Candidate chosen, int[] unitOf, String heldOut) {
    Design design = data.design();
    List<Fold> learnable = folds.stream().filter(fold -> data.classesIn(fold.train()) > 1).toList();
    List<Scored> rows =
        Parallel.map("Tempering", learnable, Feedback.NONE, fold -> scored(fold, chosen)).stream()
            .flatMap(List::stream)
            .toList();
    if (data.classesIn(rows.stream().mapToInt(Scored::row).toArray()) < 2) {
      return Optional.empty();
    }
    double slope =
        design.isNumeric()
            ? TemperingFit.shrinkage(
                rows.stream().map(row -> row.asNumber(design, unitOf)).toList())
            : TemperingFit.slope(rows.stream().map(row -> row.asClass(design, unitOf)).toList());
    return Optional.of(new Tempering(slope, heldOut));
  }

  /** One held-out row's scores, of shape [windows][outputs]. */
  private record Scored(int row, double[][] scores, @Nullable TargetRange range) {
    TemperingFit.Row asClass(Design design, int[] unitOf) {
      double[][] logLags = Arrays.stream(scores).map(Tempering::logLags).toArray(double[][]::new);
      return new TemperingFit.Row(
          design.labelOf()[row], design.trialOf()[row], unitOf[row], logLags);
    }

    TemperingFit.NumberRow asNumber(Design design, int[] unitOf) {
      TargetRange trained = Objects.requireNonNull(range);
      return new TemperingFit.NumberRow(
          unitOf[row],
          design.valueOf(row) - trained.mean(),
          Arrays.stream(scores).mapToDouble(one -> trained.deviation(one[0])).toArray());
    }
  }

  private List<Scored> scored(Fold fold, Tuning.@Nullable Candidate chosen) {
    Fitted fitted;
    try {
      fitted = fitter.fit(fold.train(), chosen);
    } catch (InputException tooFewWindows) {
      // The model itself could be fitted, so its settings are sound, and this fold is too small.
      return List.of();
    }
    List<Scored> rows = new ArrayList<>();
    for (int row : fold.test()) {
      double[][] scores =
          data.windowsOf(row)
              .map(window -> fitted.scores(fitted.extractor().features(window.measurement())))
              .toArray(double[][]::new);
      rows.add(new Scored(row, scores, fitted.range()));
    }
    return rows;
  }
}

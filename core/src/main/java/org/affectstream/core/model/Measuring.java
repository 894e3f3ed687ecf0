package org.affectstream.core.model;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recipe.Extractor;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.EyeCleaner;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;
import org.jspecify.annotations.Nullable;

/**
 * The steps from a window to its measurement, which need no labels: clean, measure, calibrate.
 * Training and live inference both get them from here. Any thread may call the functions.
 *
 * @param sites the channels that a window must hold, in order
 * @param measuredSites those that the recipe gets; the others only help with cleaning
 */
public record Measuring(
    @JsonDeserialize(using = Parts.RecipeReader.class) Named<Recipe> recipe,
    Windowing windowing,
    List<Site> sites,
    List<Site> measuredSites,
    Cleaning cleaning,
    boolean calibrated) {
  public Measuring {
    sites = List.copyOf(sites);
    measuredSites = List.copyOf(measuredSites);
    if (sites.isEmpty() || Set.copyOf(sites).size() != sites.size()) {
      throw new InputException("needs at least one site and none twice, got " + sites);
    }
    if (cleaning == Cleaning.NONE
        ? !sites.equals(measuredSites)
        : !sites.containsAll(measuredSites)) {
      throw new InputException("cannot measure " + measuredSites + " on the sites " + sites);
    }
    if (cleaning == Cleaning.ICA) {
      EyeCleaner.checkSites(sites);
    }
  }

  public boolean needsBaseline() {
    return calibrated || cleaning != Cleaning.NONE;
  }

  /**
   * From one person's usable windows to their measurements.
   *
   * @param baseline that person's; may be null unless {@link #needsBaseline}
   * @throws InputException if the baseline has no whole window
   */
  public Function<Window, double[]> function(@Nullable Baseline baseline) {
    Function<Window, double[]> measure = uncalibrated(baseline);
    return calibrated
        ? measure.andThen(recipe.settings().calibration(atRest(baseline, measure), measuredSites))
        : measure;
  }

  /** As {@link #function} and then the extractor; a recipe may fuse calibration and extraction. */
  Function<Window, double[]> featureFunction(@Nullable Baseline baseline, Extractor extractor) {
    Function<Window, double[]> measure = uncalibrated(baseline);
    return calibrated
        ? measure.andThen(
            recipe
                .settings()
                .calibratedFeatures(extractor, atRest(baseline, measure), measuredSites))
        : measure.andThen(extractor::features);
  }

  private Function<Window, double[]> uncalibrated(@Nullable Baseline baseline) {
    Recipe steps = recipe.settings();
    if (cleaning == Cleaning.NONE) {
      return steps::measure;
    }
    EyeCleaner cleaner = EyeCleaner.fit(checked(baseline));
    int[] measured = measuredSites.stream().mapToInt(sites::indexOf).toArray();
    return window -> steps.measure(cleaner.apply(window).select(measured));
  }

  private List<double[]> atRest(@Nullable Baseline baseline, Function<Window, double[]> measure) {
    return checked(baseline).windows(windowing).stream().map(measure).toList();
  }

  private Baseline checked(@Nullable Baseline baseline) {
    if (baseline == null || !canUse(baseline)) {
      throw new InputException(
          "the baseline has no unbroken stretch of usable signal as long as a window ("
              + windowing.seconds()
              + " s)");
    }
    return baseline;
  }

  /** Whether the baseline has a whole window. */
  public boolean canUse(Baseline baseline) {
    return baseline.stretches().stream()
        .anyMatch(stretch -> stretch.length() >= windowing.length(stretch.rate()));
  }
}

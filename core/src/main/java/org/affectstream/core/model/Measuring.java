package org.affectstream.core.model;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
 * @param measuredSites those that the recipe gets; the others only help with cleaning and
 *     preprocessing
 * @param preprocessing a model file of version 1 has none
 */
public record Measuring(
    @JsonDeserialize(using = Parts.RecipeReader.class) Named<Recipe> recipe,
    Windowing windowing,
    List<Site> sites,
    List<Site> measuredSites,
    Cleaning cleaning,
    boolean calibrated,
    Preprocessing preprocessing) {
  /** A session keeps this many calibrations, each for another set of filled sites. */
  private static final int CALIBRATIONS_KEPT = 8;

  public Measuring {
    preprocessing = Objects.requireNonNullElse(preprocessing, Preprocessing.NONE);
    sites = List.copyOf(sites);
    measuredSites = List.copyOf(measuredSites);
    if (sites.isEmpty() || Set.copyOf(sites).size() != sites.size()) {
      throw new InputException("needs at least one site and none twice, got " + sites);
    }
    if (!sites.containsAll(measuredSites) || !sites.containsAll(preprocessing.reference())) {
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
    return matchingFills(baseline, this::measurements);
  }

  private Function<Window, double[]> measurements(@Nullable Baseline baseline) {
    Function<Window, double[]> measure = uncalibrated(baseline);
    return calibrated
        ? measure.andThen(recipe.settings().calibration(atRest(baseline, measure), measuredSites))
        : measure;
  }

  /** As {@link #function} and then the extractor; a recipe may fuse calibration and extraction. */
  Function<Window, double[]> featureFunction(@Nullable Baseline baseline, Extractor extractor) {
    return matchingFills(baseline, matching -> features(matching, extractor));
  }

  /**
   * A filled site is a mix of the others, which beside a baseline of the real one would look like a
   * huge change. So a window is calibrated by a baseline with the same sites filled in.
   */
  private Function<Window, double[]> matchingFills(
      @Nullable Baseline baseline,
      Function<@Nullable Baseline, Function<Window, double[]>> calibrate) {
    Function<Window, double[]> usual = calibrate.apply(baseline);
    if (!preprocessing.interpolate() || baseline == null || !needsBaseline()) {
      return usual;
    }
    BitSet usuallyFilled = baseline.filled();
    Map<BitSet, Function<Window, double[]>> others = new ConcurrentHashMap<>();
    return window -> {
      BitSet filled = window.filled();
      if (filled.equals(usuallyFilled)) {
        return usual.apply(window);
      }
      if (others.size() > CALIBRATIONS_KEPT) {
        others.clear();
      }
      return others
          .computeIfAbsent(filled, channels -> calibrate.apply(baseline.filling(channels)))
          .apply(window);
    };
  }

  private Function<Window, double[]> features(@Nullable Baseline baseline, Extractor extractor) {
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
    Function<Window, Window> prepare = Function.identity();
    if (cleaning == Cleaning.ICA) {
      prepare = EyeCleaner.fit(checked(baseline));
    }
    if (!preprocessing.reference().isEmpty()) {
      int[] reference = channelsOf(preprocessing.reference());
      prepare = prepare.andThen(window -> window.referencedTo(reference));
    }
    if (!measuredSites.equals(sites)) {
      int[] measured = channelsOf(measuredSites);
      prepare = prepare.andThen(window -> window.select(measured));
    }
    return prepare.andThen(steps::measure);
  }

  private int[] channelsOf(List<Site> some) {
    return some.stream().mapToInt(sites::indexOf).toArray();
  }

  /** How many of the sites may be filled in. */
  public int mostFilled() {
    return preprocessing.mostFilled(sites.size());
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

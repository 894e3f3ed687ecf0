package org.affectstream.core.recipe.fghanet;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recipe.RecipeFit;
import org.affectstream.core.signal.FirstResampler;
import org.affectstream.core.signal.Resampler;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SitePair;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;
import org.jspecify.annotations.Nullable;

/**
 * The fine-grained hemispheric asymmetry network (Yan et al. 2025,
 * doi:10.1016/j.neunet.2025.107127). One branch reads the waveform and another its left/right
 * mirror image; each learns spatial and temporal filters and gives their outputs' energies, p and
 * q. The features are {@code z = q - w * p}, and the recipe brings its own dense layer.
 *
 * @param spatialFilters F1, in each branch
 * @param checkpoint a folder in which training keeps its state. It has no effect on the result, and
 *     is no part of a model
 */
public record FgHaNet(
    int spatialFilters, BandRange bands, Schedule schedule, @JsonIgnore @Nullable Path checkpoint)
    implements Recipe {
  /** For a laptop. */
  public static final FgHaNet DEFAULTS =
      new FgHaNet(8, BandRange.WIDEST_HELD, Schedule.QUICK, null);

  /** The paper's settings for SEED. */
  public static final FgHaNet PAPER = new FgHaNet(41, BandRange.PAPER, Schedule.PAPER, null);

  private static final int MOST_SPATIAL_FILTERS = 256;

  /** The size of ordinary EEG, at which the normalisation's epsilon is negligible. */
  private static final double CALIBRATED_MICROVOLTS = 10;

  private static final double LEAST_BASELINE_MICROVOLTS = 1e-9;
  private static final Resampler RESAMPLER = Resampler.unfiltered();

  public FgHaNet {
    Objects.requireNonNull(bands, "bands");
    Objects.requireNonNull(schedule, "schedule");
    if (spatialFilters < 1 || spatialFilters > MOST_SPATIAL_FILTERS) {
      throw new InputException(
          "--spatial-filters must be from 1 to "
              + MOST_SPATIAL_FILTERS
              + ", got "
              + spatialFilters);
    }
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(1, 1);
  }

  /** The left/right pairs and the midline. A site without its mirror is left out. */
  @Override
  public List<Site> sitesUsed(List<Site> available) {
    if (SitePair.among(available).isEmpty()) {
      throw new InputException(
          "fghanet needs at least one left/right pair of sites, such as C3,C4 or Fp1,Fp2; "
              + whatIsLacking(available));
    }
    return available.stream().filter(site -> available.contains(site.mirror())).toList();
  }

  private static String whatIsLacking(List<Site> sites) {
    if (sites.isEmpty()) {
      return "there are no sites";
    }
    List<Site> mirrors =
        sites.stream().map(Site::mirror).filter(mirror -> !sites.contains(mirror)).toList();
    return "the sites are "
        + Site.join(sites)
        + (mirrors.isEmpty() ? "" : ", and any of " + Site.join(mirrors) + " would make a pair");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    return new FgHaNet(spatialFilters, bands.forRate(rate, feedback), schedule, checkpoint);
  }

  @Override
  public double lowestRate() {
    return bands.lowestRate();
  }

  /** The waveform at 200 Hz in µV, one site after another. */
  @Override
  public double[] measure(Window window) {
    int samples = (int) Math.round(window.length() * BandPasses.RATE_HZ / window.rate());
    double[][] channels =
        checkpoint != null && Checkpoint.isFirstVersion(checkpoint)
            ? FirstResampler.resample(window, samples)
            : RESAMPLER.resample(window, samples);
    double[] flat = new double[channels.length * samples];
    for (int site = 0; site < channels.length; site++) {
      System.arraycopy(channels[site], 0, flat, site * samples, samples);
    }
    return flat;
  }

  /** Scales each site so that its median baseline window, blinks aside, has one size for all. */
  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    double[] scales = new double[sites.size()];
    for (int site = 0; site < scales.length; site++) {
      int own = site;
      double[] sizes =
          baseline.stream().mapToDouble(row -> rms(row, own, scales.length)).sorted().toArray();
      scales[site] =
          CALIBRATED_MICROVOLTS / Math.max(LEAST_BASELINE_MICROVOLTS, sizes[sizes.length / 2]);
    }
    return measurement -> {
      int samples = measurement.length / scales.length;
      double[] scaled = new double[measurement.length];
      Arrays.setAll(scaled, i -> measurement[i] * scales[i / samples]);
      return scaled;
    };
  }

  private static double rms(double[] measurement, int site, int sites) {
    int samples = measurement.length / sites;
    double[] own = Arrays.copyOfRange(measurement, site * samples, (site + 1) * samples);
    return Math.sqrt(Matrices.dot(own, own) / samples);
  }

  @Override
  public boolean needsClasses() {
    return true;
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    if (!sitesUsed(context.sites()).equals(context.sites())) {
      throw new IllegalArgumentException("FgHaNet: not a symmetric set: " + context.sites());
    }
    Checkpoint saved = Checkpoint.of(this, measurements, context, Checkpoint.INTERVAL);
    return new Trainer(this, measurements, context, saved).train();
  }
}

package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * Filter bank and principal components: in each band, the mixtures of sites with the most power,
 * whatever the class. Apicella et al. 2021 compare it with common spatial patterns.
 *
 * @param topHz bands that end above this are left out
 * @param variance the share of each band's power that the components kept must reach
 * @param shrinkage of each window's covariances towards the identity
 */
public record Pca(Bank bank, double topHz, double variance, double shrinkage) implements Recipe {
  public static final Pca DEFAULTS =
      new Pca(Bank.NARROW, Bank.TOP_HZ, 0.95, Covariances.DEFAULT_SHRINKAGE);

  public Pca {
    Settings.checkBands(bank, topHz);
    Settings.checkRange("variance", variance, 0.01, 1);
    Covariances.checkShrinkage(shrinkage);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(2, 1);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    return Settings.anySites(available, "pca");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    return new Pca(bank, bank.topAt(rate, topHz, feedback), variance, shrinkage);
  }

  @Override
  public double lowestRate() {
    return bank.upTo(topHz).lowestRate();
  }

  @Override
  public double[] measure(Window window) {
    return Covariances.shrunk(bank.upTo(topHz), window, shrinkage);
  }

  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    return Whitening.of(baseline, sites.size());
  }

  @Override
  public UnaryOperator<double[]> calibratedFeatures(
      Extractor extractor, List<double[]> baseline, List<Site> sites) {
    return ((SpatialFilters) extractor).after(Whitening.of(baseline, sites.size()))::features;
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    Triangles layout = new Triangles(context.sites().size());
    List<Contrast> contrasts =
        Contrast.among(measurements, row -> Covariances.traceNormalised(row, layout));
    double[] pooled = Matrices.mean(contrasts.stream().map(Contrast::total).toList());
    List<Band> bands = bank.upTo(topHz).bands();
    List<SpatialFilters.Group> groups = new ArrayList<>();
    for (int b = 0; b < bands.size(); b++) {
      double[][] components = leading(Eigen.of(layout.get(pooled, b)));
      groups.add(described(b, components, contrasts, layout));
    }
    return new RecipeFit(new SpatialFilters(SpatialFilters.Method.PCA, bands, groups));
  }

  private double[][] leading(Eigen eigen) {
    double[] values = eigen.values();
    double missing = variance * Arrays.stream(values).sum();
    int count = 0;
    while (count < values.length && missing > 0) {
      missing -= values[count++];
    }
    return Arrays.copyOf(eigen.vectors(), count);
  }

  /** Labels serve only the figures: the group names the class that differs most from the rest. */
  private static SpatialFilters.Group described(
      int band, double[][] components, List<Contrast> contrasts, Triangles layout) {
    return contrasts.stream()
        .map(
            contrast ->
                new SpatialFilters.Group(
                    band,
                    contrast.label(),
                    contrast.shares(layout, band, components),
                    components,
                    components))
        .max(Comparator.comparingDouble(Pca::largestDifference))
        .orElseThrow();
  }

  private static double largestDifference(SpatialFilters.Group group) {
    return Arrays.stream(group.shares()).map(share -> Math.abs(share - 0.5)).max().orElseThrow();
  }
}

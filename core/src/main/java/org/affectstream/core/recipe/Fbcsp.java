package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Limits;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * Filter bank and common spatial patterns (Apicella et al. 2021, doi:10.1038/s41598-021-00812-7).
 * In each band, it finds the mixtures of sites whose power differs most between the classes.
 *
 * @param topHz bands that end above this are left out
 * @param components how many to keep from each end, in each band; all if there are no more
 * @param shrinkage of each window's covariances towards the identity
 */
public record Fbcsp(Bank bank, double topHz, int components, double shrinkage) implements Recipe {
  public static final Fbcsp DEFAULTS =
      new Fbcsp(Bank.NARROW, Bank.TOP_HZ, 4, Covariances.DEFAULT_SHRINKAGE);

  public Fbcsp {
    Settings.checkBands(bank, topHz);
    Settings.checkRange("components", components, 1, Limits.CHANNELS);
    Covariances.checkShrinkage(shrinkage);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(2, 1);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    return Settings.anySites(available, "fbcsp");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    return new Fbcsp(bank, bank.topAt(rate, topHz, feedback), components, shrinkage);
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
  public boolean needsClasses() {
    return true;
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    Triangles layout = new Triangles(context.sites().size());
    List<Contrast> contrasts =
        Contrast.among(measurements, row -> Covariances.traceNormalised(row, layout));
    List<Band> bands = bank.upTo(topHz).bands();
    List<SpatialFilters.Group> groups = new ArrayList<>();
    for (int b = 0; b < bands.size(); b++) {
      for (Contrast contrast : contrasts) {
        double[][] total = layout.get(contrast.total(), b);
        Eigen eigen = Eigen.generalised(layout.get(contrast.own(), b), total);
        groups.add(SpatialFilters.Group.of(b, contrast.label(), ends(eigen), total));
      }
    }
    return new RecipeFit(new SpatialFilters(SpatialFilters.Method.CSP, bands, groups));
  }

  private Eigen ends(Eigen eigen) {
    int count = eigen.values().length;
    return eigen.select(
        IntStream.range(0, count).filter(i -> i < components || i >= count - components).toArray());
  }
}

package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * Asymmetric spatial patterns (Huang et al. 2012). In each band, it pairs a mixture of left sites
 * whose power is high in one class with a mixture of right sites whose power is high in the other.
 *
 * @param topHz bands that end above this are left out
 * @param pairs the most pairs of filters to keep in each band, strongest first
 * @param directions how many features the recursive Fisher discriminant leaves; 0 for no such step
 * @param shrinkage of each window's covariances towards the identity
 */
public record Asp(Bank bank, double topHz, int pairs, int directions, double shrinkage)
    implements Recipe {
  /*
   * A measurement is the left hemisphere's covariances, band after band, and then the right one's.
   * The paper's problem, S+ w = λ S- w, is solved as S+ w = μ (S+ + S-) w. The vectors are the
   * same, λ = μ / (1 - μ), and the right-hand side is better conditioned.
   */

  public static final Asp DEFAULTS =
      new Asp(Bank.WIDE, Bank.TOP_HZ, 16, 4, Covariances.DEFAULT_SHRINKAGE);

  public Asp {
    Settings.checkBands(bank, topHz);
    Settings.checkRange("pairs", pairs, 1, 64);
    FisherProjection.checkDirections(directions);
    Covariances.checkShrinkage(shrinkage);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(6, 6);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    return Hemispheres.anyPairs(available, "asp");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    return new Asp(bank, bank.topAt(rate, topHz, feedback), pairs, directions, shrinkage);
  }

  @Override
  public double lowestRate() {
    return bank.upTo(topHz).lowestRate();
  }

  @Override
  public double[] measure(Window window) {
    double[] left = Covariances.shrunk(bank.upTo(topHz), Hemispheres.left(window), shrinkage);
    double[] right = Covariances.shrunk(bank.upTo(topHz), Hemispheres.right(window), shrinkage);
    double[] both = Arrays.copyOf(left, 2 * left.length);
    System.arraycopy(right, 0, both, left.length, right.length);
    return both;
  }

  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    return Whitening.of(baseline, sites.size() / 2);
  }

  @Override
  public boolean needsClasses() {
    return true;
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    Triangles layout = new Triangles(context.sites().size() / 2);
    List<Contrast> contrasts = Contrast.among(measurements, UnaryOperator.identity());
    List<Band> bands = bank.upTo(topHz).bands();
    List<AspFilters.Pair> filters = new ArrayList<>();
    for (int b = 0; b < bands.size(); b++) {
      for (Contrast contrast : contrasts) {
        filters.addAll(strongestPairs(contrast, layout, b, bands.size()));
      }
    }
    AspFilters ratios = new AspFilters(bands, filters, FisherProjection.NONE);
    FisherProjection fisher = FisherProjection.fit(measurements.map(ratios::features), directions);
    return new RecipeFit(new AspFilters(bands, filters, fisher));
  }

  private List<AspFilters.Pair> strongestPairs(
      Contrast contrast, Triangles layout, int band, int bandCount) {
    double[] total = contrast.total();
    double[][] leftTotal = layout.get(total, band);
    double[][] rightTotal = layout.get(total, bandCount + band);
    Eigen left = Eigen.generalised(layout.get(contrast.own(), band), leftTotal);
    Eigen right = Eigen.generalised(layout.get(contrast.rest(), bandCount + band), rightTotal);
    return IntStream.range(0, layout.size())
        .mapToObj(
            k ->
                new AspFilters.Pair(
                    band,
                    contrast.label(),
                    Contrast.logRatio(left.values()[k]) + Contrast.logRatio(right.values()[k]),
                    AspFilters.Half.of(left.vectors()[k], leftTotal),
                    AspFilters.Half.of(right.vectors()[k], rightTotal)))
        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.difference())))
        .limit(pairs)
        .toList();
  }
}

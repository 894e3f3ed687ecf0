package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * Tangent space: each band's covariance, whitened by the person's baseline, as the upper triangle
 * of its matrix logarithm. Nothing is learned from labels.
 *
 * @param topHz bands that end above this are left out
 * @param shrinkage of each window's covariances towards the identity
 */
public record Tangent(Bank bank, double topHz, double shrinkage) implements Recipe {
  /*
   * The measurement is already the logarithm. Calibration then has to undo it first, but a study
   * solves its eigenproblems once instead of once a fold.
   */

  public static final Tangent DEFAULTS =
      new Tangent(Bank.NARROW, Bank.TOP_HZ, Covariances.DEFAULT_SHRINKAGE);

  /** The features grow with the square of the sites: 99,072 at this many. */
  private static final int MOST_SITES = 128;

  public Tangent {
    Settings.checkBands(bank, topHz);
    Covariances.checkShrinkage(shrinkage);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(2, 1);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    if (available.size() > MOST_SITES) {
      throw new InputException(
          "tangent takes at most "
              + MOST_SITES
              + " sites, got "
              + available.size()
              + "; choose some with --sites");
    }
    return Settings.anySites(available, "tangent");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    return new Tangent(bank, bank.topAt(rate, topHz, feedback), shrinkage);
  }

  @Override
  public double lowestRate() {
    return bank.upTo(topHz).lowestRate();
  }

  @Override
  public double[] measure(Window window) {
    return Covariances.logarithms(
        Covariances.shrunk(bank.upTo(topHz), window, shrinkage),
        new Triangles(window.channelCount()));
  }

  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    Triangles layout = new Triangles(sites.size());
    Whitening whitening = Whitening.ofLogarithms(baseline, sites.size());
    return logarithms ->
        Covariances.logarithms(
            whitening.apply(layout.map(logarithms, matrix -> Eigen.of(matrix).exp())), layout);
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    return new RecipeFit(new Entries(bank.upTo(topHz).bands()));
  }

  /** The features are the measurement: a site's power on the diagonal, and coupling off it. */
  public record Entries(List<Band> bands) implements Extractor {
    @Override
    public double[] features(double[] measurement) {
      return measurement;
    }

    @Override
    public List<Feature> describe(List<Site> sites, List<String> classes) {
      List<Feature> features = new ArrayList<>();
      for (Band band : bands) {
        for (int i = 0; i < sites.size(); i++) {
          String name = band.name() + " " + sites.get(i);
          features.add(new Feature(name, band, List.of(sites.get(i)), List.of()));
          for (Site other : sites.subList(i + 1, sites.size())) {
            features.add(new Feature(name + " with " + other, band, List.of(), List.of()));
          }
        }
      }
      return features;
    }
  }
}

package org.affectstream.core.recipe;

import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * Left over right power of five frontal pairs in each band: the method with which Huang et al. 2012
 * compare asymmetric spatial patterns.
 *
 * @param topHz bands that end above this are left out
 * @param directions how many features the recursive Fisher discriminant leaves; 0 for no such step
 */
public record FrontalAsymmetry(Bank bank, double topHz, int directions) implements Recipe {
  public static final FrontalAsymmetry DEFAULTS = new FrontalAsymmetry(Bank.WIDE, Bank.TOP_HZ, 0);

  private static final List<Site> LEFT = Site.listOf("Fp1", "F7", "F3", "FT7", "FC3");

  public FrontalAsymmetry {
    Settings.checkBands(bank, topHz);
    FisherProjection.checkDirections(directions);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(6, 6);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    return Hemispheres.pairsOf(LEFT, available, "frontal-asymmetry");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    return new FrontalAsymmetry(bank, bank.topAt(rate, topHz, feedback), directions);
  }

  @Override
  public double lowestRate() {
    return bank.upTo(topHz).lowestRate();
  }

  @Override
  public double[] measure(Window window) {
    return LogPowers.ratios(bank.upTo(topHz).powers(window), window.channelCount());
  }

  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    return LogPowers.relativeTo(baseline);
  }

  @Override
  public boolean needsClasses() {
    return directions > 0;
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    return new RecipeFit(
        new PairRatios(bank.upTo(topHz).bands(), FisherProjection.fit(measurements, directions)));
  }
}

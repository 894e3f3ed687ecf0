package org.affectstream.core.recipe;

import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Choice;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.signal.FilterBank;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * Frontal alpha asymmetry, ln P(left) - ln P(right) at 8 to 13 Hz: the classic index of valence,
 * with which Apicella et al. 2021 compare their method.
 */
public record AlphaAsymmetry(Pairs pairs) implements Recipe {
  public static final AlphaAsymmetry DEFAULTS = new AlphaAsymmetry(Pairs.FRONTAL);

  private static final FilterBank ALPHA = Bank.ALPHA.upTo(Bank.TOP_HZ);
  private static final List<Site> FRONTAL_LEFT =
      Site.listOf("Fp1", "AF3", "AF7", "F1", "F3", "F5", "F7");

  /** Which pairs of sites give a feature. */
  public enum Pairs implements Choice {
    FRONTAL,
    ALL
  }

  public AlphaAsymmetry {
    Settings.checkGiven("pairs", pairs);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(2, 1);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    return pairs == Pairs.FRONTAL
        ? Hemispheres.pairsOf(FRONTAL_LEFT, available, "alpha-asymmetry")
        : Hemispheres.anyPairs(available, "alpha-asymmetry");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    Bank.ALPHA.topAt(rate, Bank.TOP_HZ, feedback); // refuses a rate that cannot hold alpha
    return this;
  }

  @Override
  public double lowestRate() {
    return ALPHA.lowestRate();
  }

  @Override
  public double[] measure(Window window) {
    return LogPowers.ratios(ALPHA.powers(window), window.channelCount());
  }

  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    return LogPowers.relativeTo(baseline);
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    return new RecipeFit(new PairRatios(ALPHA.bands()));
  }
}

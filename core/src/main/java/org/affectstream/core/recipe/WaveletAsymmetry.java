package org.affectstream.core.recipe;

import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Wavelet;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Resampler;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * Left over right relative wavelet energy, in five bands and up to 27 pairs of sites (Mouri et al.
 * 2023, doi:10.3389/fpsyg.2023.1217178).
 *
 * @param topHz bands that end above this are left out, and filtered out of the total energy
 */
public record WaveletAsymmetry(double topHz) implements Recipe {
  /** The rate at which the levels are the bands. */
  private static final double RATE = 200;

  private static final int LEVELS = 6;

  /** The details d6 to d2. */
  private static final List<Band> BANDS =
      List.of(
          new Band("delta", 1.5625, 3.125),
          new Band("theta", 3.125, 6.25),
          new Band("alpha", 6.25, 12.5),
          new Band("beta", 12.5, 25),
          new Band("gamma", 25, 50));

  /** Element i passes everything from 0.5 Hz to the top of band i. */
  private static final List<Resampler> RESAMPLERS =
      BANDS.stream().map(band -> Resampler.bandPass(Band.of(0.5, band.highHz()))).toList();

  private static final List<Site> LEFT =
      Site.listOf(
          "Fp1", "AF3", "F1", "F3", "F5", "F7", "FT7", "T7", "TP7", "FC1", "FC3", "FC5", "C1", "C3",
          "C5", "CP1", "CP3", "CP5", "P1", "P3", "P5", "P7", "PO3", "PO5", "PO7", "O1", "CB1");

  public static final WaveletAsymmetry DEFAULTS = new WaveletAsymmetry(Bank.TOP_HZ);

  public WaveletAsymmetry {
    Settings.checkRange("top-hz", topHz, BANDS.get(0).highHz(), Bank.TOP_HZ);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(4, 4);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    return Hemispheres.pairsOf(LEFT, available, "wavelet-asymmetry");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    int held = bandsUpTo(rate / 2);
    if (held >= bandsUpTo(topHz)) {
      return this;
    }
    Band firstLost = BANDS.get(held);
    Settings.reportLost(firstLost, 2 * firstLost.highHz(), rate, held > 0, feedback);
    return new WaveletAsymmetry(firstLost.lowHz());
  }

  @Override
  public double lowestRate() {
    return 2 * BANDS.get(bandsUpTo(topHz) - 1).highHz();
  }

  @Override
  public double[] measure(Window window) {
    int bands = bandsUpTo(topHz);
    int length = (int) Math.round(window.length() * RATE / window.rate());
    double[][] signal = RESAMPLERS.get(bands - 1).resample(window, length);
    double[] shares = new double[bands * signal.length];
    for (int c = 0; c < signal.length; c++) {
      double[] energies = Wavelet.energies(signal[c], LEVELS);
      double total = BandEnergies.LEAST_POWER;
      for (double energy : energies) {
        total += energy;
      }
      for (int b = 0; b < bands; b++) {
        shares[b * signal.length + c] = energies[LEVELS - 1 - b] / total;
      }
    }
    return LogPowers.ratios(shares, signal.length);
  }

  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    return LogPowers.relativeTo(baseline);
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    return new RecipeFit(new PairRatios(bands()));
  }

  /** The bands that it measures, lowest first. */
  public List<Band> bands() {
    return BANDS.subList(0, bandsUpTo(topHz));
  }

  private static int bandsUpTo(double hz) {
    return (int) BANDS.stream().filter(band -> band.highHz() <= hz).count();
  }
}

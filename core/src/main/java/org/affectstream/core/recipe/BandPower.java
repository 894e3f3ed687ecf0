package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Choice;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SitePair;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * The logarithm of each signal's power in each band, with no spatial step: the plain method that
 * any other should beat.
 *
 * @param topHz bands that end above this are left out
 */
public record BandPower(Bank bank, double topHz, Signals signals) implements Recipe {
  public static final BandPower DEFAULTS = new BandPower(Bank.NARROW, Bank.TOP_HZ, Signals.SITES);

  /** Whose power is measured. */
  public enum Signals implements Choice {
    SITES,
    /** Right minus left, for each pair of sites (Apicella et al. 2021). */
    DIFFERENCES
  }

  public BandPower {
    Settings.checkBands(bank, topHz);
    Settings.checkGiven("signals", signals);
  }

  @Override
  public Windowing defaultWindowing() {
    return new Windowing(2, 1);
  }

  @Override
  public List<Site> sitesUsed(List<Site> available) {
    return signals == Signals.SITES
        ? Settings.anySites(available, "band-power")
        : Hemispheres.anyPairs(available, "band-power with signals=differences");
  }

  @Override
  public Recipe forRate(double rate, Feedback feedback) {
    return new BandPower(bank, bank.topAt(rate, topHz, feedback), signals);
  }

  @Override
  public double lowestRate() {
    return bank.upTo(topHz).lowestRate();
  }

  @Override
  public double[] measure(Window window) {
    double[] powers =
        bank.upTo(topHz).powers(signals == Signals.SITES ? window : differences(window));
    Arrays.setAll(powers, i -> LogPowers.of(powers[i]));
    return powers;
  }

  private static Window differences(Window window) {
    Window left = Hemispheres.left(window);
    Window right = Hemispheres.right(window);
    double[][] differences = new double[left.channelCount()][];
    for (int p = 0; p < differences.length; p++) {
      differences[p] = right.microvolts(p).clone();
      Matrices.addScaled(differences[p], -1, left.microvolts(p));
    }
    return left.withMicrovolts(differences);
  }

  @Override
  public UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites) {
    return LogPowers.relativeTo(baseline);
  }

  @Override
  public RecipeFit fit(Examples measurements, FitContext context) {
    return new RecipeFit(new Powers(bank.upTo(topHz).bands(), signals));
  }

  /** The features are the measurement, band after band. */
  public record Powers(List<Band> bands, Signals signals) implements Extractor {
    @Override
    public double[] features(double[] measurement) {
      return measurement;
    }

    @Override
    public List<Feature> describe(List<Site> sites, List<String> classes) {
      List<List<Site>> sources =
          signals == Signals.SITES
              ? sites.stream().map(List::of).toList()
              : SitePair.among(sites).stream().map(p -> List.of(p.right(), p.left())).toList();
      List<Feature> features = new ArrayList<>();
      for (Band band : bands) {
        for (List<Site> source : sources) {
          String name = source.stream().map(Site::name).collect(Collectors.joining(" minus "));
          features.add(new Feature(band.name() + " " + name, band, source, List.of()));
        }
      }
      return features;
    }
  }
}

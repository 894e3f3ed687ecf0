package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recipe.Extractor;
import org.affectstream.core.recipe.Feature;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/**
 * The trained network up to z. Feature {@code k * F1 + f} is that of band k and spatial filter f.
 * After stage 1 alone there is no mirror branch, and z is p.
 *
 * @param bands where each temporal filter started
 * @param mirrorOrder shape [sites]: the place of each site's mirror
 * @param losses of each stage that ran
 */
public record FgHaNetExtractor(
    List<Band> bands, int[] mirrorOrder, Body body, List<Losses> losses, Findings findings)
    implements Extractor {
  public FgHaNetExtractor {
    bands = List.copyOf(bands);
    losses = List.copyOf(losses);
    for (Branch branch : body.branches()) {
      Filters filters = branch.filters();
      if (filters.features() != body.features()
          || filters.temporal().length != bands.size()
          || !allOfLength(filters.temporal(), BandPasses.TAPS)
          || !allOfLength(filters.spatial(), mirrorOrder.length)) {
        throw new InputException("fghanet's filters do not fit its bands and sites");
      }
    }
  }

  private static boolean allOfLength(double[][] rows, int length) {
    return Arrays.stream(rows).allMatch(row -> row.length == length);
  }

  @Override
  public double[] features(double[] measurement) {
    return body.z(Views.of(new double[][] {measurement}, mirrorOrder.length), mirrorOrder)[0];
  }

  @Override
  public List<Feature> describe(List<Site> sites, List<String> classes) {
    List<Feature> features = new ArrayList<>();
    for (Band band : bands) {
      for (int f = 1; f <= body.first().filters().spatial().length; f++) {
        features.add(new Feature(band.name() + " filter " + f, band, List.of(), List.of()));
      }
    }
    return features;
  }

  @Override
  public List<Figure> figures(List<Site> sites, List<String> classes) {
    List<Figure> figures =
        new ArrayList<>(new DecisionFigures(bands, findings, sites, classes).all());
    figures.addAll(new WeightFigures(this, sites).all());
    return figures;
  }
}

package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SitePair;

/** Features that are ln(left / right), band after band and pair after pair, as measured. */
public record PairRatios(List<Band> bands, FisherProjection fisher) implements Extractor {
  PairRatios(List<Band> bands) {
    this(bands, FisherProjection.NONE);
  }

  @Override
  public double[] features(double[] measurement) {
    return fisher.apply(measurement);
  }

  @Override
  public List<Feature> describe(List<Site> sites, List<String> classes) {
    List<Feature> features = new ArrayList<>();
    for (Band band : bands) {
      for (SitePair pair : SitePair.among(sites)) {
        features.add(
            new Feature(
                band.name() + " " + pair, band, List.of(pair.left()), List.of(pair.right())));
      }
    }
    return fisher.describe(features);
  }
}

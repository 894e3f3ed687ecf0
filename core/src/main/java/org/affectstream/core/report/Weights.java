package org.affectstream.core.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.recipe.Feature;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/**
 * One class's weights in a linear classifier.
 *
 * @param title such as "happy against the rest"
 * @param values shape [features]
 */
record Weights(String title, List<Feature> features, double[] values) {
  /** How many are listed from each end. */
  static final int ENDS = 5;

  /** The indexes of the highest positive weights and the lowest negative ones, falling. */
  List<Integer> extremes() {
    List<Integer> falling =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(f -> -values[f]))
            .toList();
    return IntStream.range(0, falling.size())
        .filter(rank -> values[falling.get(rank)] > 0 ? rank < ENDS : rank >= falling.size() - ENDS)
        .mapToObj(falling::get)
        .filter(f -> values[f] != 0)
        .toList();
  }

  /**
   * A head for each band that has features of particular sites. A site gets +w from a feature that
   * its power raises, and -w from one that it lowers.
   */
  List<Figure.Head> heads() {
    Map<String, Map<Site, Double>> byBand = new LinkedHashMap<>();
    for (int f = 0; f < values.length; f++) {
      Feature feature = features.get(f);
      double weight = values[f];
      Band band = feature.band();
      Map<Site, Double> sums =
          byBand.computeIfAbsent(
              band == null ? "all bands" : band.name(), name -> new LinkedHashMap<>());
      feature.raisedBy().forEach(site -> sums.merge(site, weight, Double::sum));
      feature.loweredBy().forEach(site -> sums.merge(site, -weight, Double::sum));
    }
    return byBand.entrySet().stream()
        .filter(band -> !band.getValue().isEmpty())
        .map(
            band ->
                new Figure.Head(
                    band.getKey(),
                    List.copyOf(band.getValue().keySet()),
                    band.getValue().values().stream().mapToDouble(Double::doubleValue).toArray()))
        .toList();
  }
}

package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/** Pairs of a left and a right mixture of sites. Each gives ln(left power / right power). */
public record AspFilters(List<Band> bands, List<Pair> pairs, FisherProjection fisher)
    implements Extractor {
  /**
   * One mixture; both arrays have shape [sites of a hemisphere].
   *
   * @param pattern the matching column of the filters' inverse, transposed
   */
  public record Half(double[] filter, double[] pattern) {
    /** For a filter scaled to unit power under that covariance. */
    static Half of(double[] filter, double[][] covariance) {
      return new Half(filter, Matrices.multiply(covariance, filter));
    }
  }

  /**
   * The k-th filter of each hemisphere.
   *
   * @param band an index into the bands
   * @param label the class that was set against the rest
   * @param difference how much higher the pair's log ratio is in that class than in the rest
   */
  public record Pair(int band, int label, double difference, Half left, Half right) {}

  public AspFilters {
    bands = List.copyOf(bands);
    pairs = List.copyOf(pairs);
  }

  @Override
  public double[] features(double[] covariances) {
    Triangles layout = Triangles.of(covariances, 2 * bands.size());
    double[] ratios = new double[pairs.size()];
    for (int i = 0; i < ratios.length; i++) {
      Pair pair = pairs.get(i);
      double left = layout.quadraticForm(covariances, pair.band(), pair.left().filter());
      double right =
          layout.quadraticForm(covariances, bands.size() + pair.band(), pair.right().filter());
      ratios[i] = LogPowers.of(left) - LogPowers.of(right);
    }
    return fisher.apply(ratios);
  }

  @Override
  public List<Feature> describe(List<Site> sites, List<String> classes) {
    return fisher.describe(components(classes).stream().map(Component::feature).toList());
  }

  @Override
  public List<Figure> figures(List<Site> sites, List<String> classes) {
    return new ComponentFigures("ASP", "left/right power ratio", sites, classes)
        .of(components(classes));
  }

  private List<Component> components(List<String> classes) {
    boolean perClass = pairs.stream().map(Pair::label).distinct().count() > 1;
    List<Component> components = new ArrayList<>();
    int[][] counted = new int[bands.size()][classes.size()];
    for (Pair pair : pairs) {
      Band band = bands.get(pair.band());
      int number = ++counted[pair.band()][pair.label()];
      components.add(
          new Component(
              band.name()
                  + " ASP "
                  + number
                  + (perClass ? " for " + classes.get(pair.label()) : ""),
              band,
              pair.label(),
              pair.difference(),
              joined(pair.left().filter(), pair.right().filter()),
              joined(pair.left().pattern(), pair.right().pattern())));
    }
    return components;
  }

  private static double[] joined(double[] left, double[] right) {
    return Stream.of(left, right).flatMapToDouble(Arrays::stream).toArray();
  }
}

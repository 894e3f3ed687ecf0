package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/** Mixtures of sites, band by band. A feature is the logarithm of one mixture's power. */
public record SpatialFilters(Method method, List<Band> bands, List<Group> groups)
    implements Extractor {
  /** How the mixtures were found. */
  public enum Method {
    CSP,
    PCA
  }

  /**
   * The filters from one eigenproblem.
   *
   * @param band an index into the bands
   * @param label for CSP, the class that was set against the rest
   * @param shares shape [filters], falling. For CSP, that class's share of the filter's power,
   *     where 0.5 is no difference; for PCA, the filter's share of the band's power
   * @param filters shape [filters][sites]: each site's weight in the mixture
   * @param patterns likewise: how strongly the mixture's source shows at each site
   */
  public record Group(
      int band, int label, double[] shares, double[][] filters, double[][] patterns) {
    /** Patterns are the covariance times the filters (Haufe et al. 2014). */
    static Group of(int band, int label, Eigen eigen, double[][] covariance) {
      return new Group(
          band,
          label,
          eigen.values(),
          eigen.vectors(),
          Matrices.multiply(eigen.vectors(), covariance));
    }
  }

  public SpatialFilters {
    bands = List.copyOf(bands);
    groups = List.copyOf(groups);
  }

  @Override
  public double[] features(double[] covariances) {
    Triangles layout = Triangles.of(covariances, bands.size());
    int count = 0;
    for (Group group : groups) {
      count += group.filters().length;
    }
    double[] features = new double[count];
    int at = 0;
    for (Group group : groups) {
      layout.quadraticForms(covariances, group.band(), group.filters(), features, at);
      at += group.filters().length;
    }
    for (int i = 0; i < count; i++) {
      features[i] = Covariances.logPower(features[i]);
    }
    return features;
  }

  @Override
  public List<Feature> describe(List<Site> sites, List<String> classes) {
    List<Feature> features = new ArrayList<>();
    for (Group group : groups) {
      for (int f = 0; f < group.filters().length; f++) {
        features.add(
            new Feature(name(group, f, classes), bands.get(group.band()), List.of(), List.of()));
      }
    }
    return features;
  }

  /** Such as "8.5-12.5 Hz CSP 1", with the class added when each has its own filters. */
  String name(Group group, int filter, List<String> classes) {
    String name = bands.get(group.band()).name() + " " + method + " " + (filter + 1);
    return groups.size() > bands.size() ? name + " for " + classes.get(group.label()) : name;
  }

  /** The filters with a calibration built in, so that it costs nothing per window. */
  SpatialFilters after(Whitening whitening) {
    List<Group> folded = new ArrayList<>();
    for (Group group : groups) {
      double[][] filters = whitening.foldedInto(group.filters(), group.band());
      folded.add(new Group(group.band(), group.label(), group.shares(), filters, group.patterns()));
    }
    return new SpatialFilters(method, bands, folded);
  }
}

package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.classifier.Choice;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/** Mixtures of sites, band by band. A feature is the logarithm of one mixture's power. */
public record SpatialFilters(Method method, List<Band> bands, List<Group> groups)
    implements Extractor {
  /** How the mixtures were found. */
  public enum Method implements Choice {
    CSP,
    PCA
  }

  /**
   * The filters from one eigenproblem.
   *
   * @param band an index into the bands
   * @param label the class that is set against the rest
   * @param shares shape [filters]: that class's share of the filter's power; 0.5 is no difference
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
      features[i] = LogPowers.of(features[i]);
    }
    return features;
  }

  @Override
  public List<Feature> describe(List<Site> sites, List<String> classes) {
    return components(classes).stream().map(Component::feature).toList();
  }

  @Override
  public List<Figure> figures(List<Site> sites, List<String> classes) {
    return new ComponentFigures(method.name(), "relative power", sites, classes)
        .of(components(classes));
  }

  private List<Component> components(List<String> classes) {
    List<Component> components = new ArrayList<>();
    for (Group group : groups) {
      Band band = bands.get(group.band());
      String owner = groups.size() > bands.size() ? " for " + classes.get(group.label()) : "";
      for (int f = 0; f < group.filters().length; f++) {
        components.add(
            new Component(
                band.name() + " " + method + " " + (f + 1) + owner,
                band,
                group.label(),
                Contrast.logRatio(group.shares()[f]),
                group.filters()[f],
                group.patterns()[f]));
      }
    }
    return components;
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

package org.affectstream.core.recipe;

import java.util.List;
import org.affectstream.core.signal.Site;

/** A fitted recipe's last step. Each is a record that JSON holds exactly. */
public interface Extractor {
  /** Shape [features], all finite, from one window's measurement. */
  double[] features(double[] measurement);

  /** What each feature is, in order. */
  List<Feature> describe(List<Site> sites, List<String> classes);

  /** Pictures of what was learned. */
  default List<Figure> figures(List<Site> sites, List<String> classes) {
    return List.of();
  }
}

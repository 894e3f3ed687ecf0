package org.affectstream.core.report;

import java.util.List;
import org.affectstream.core.signal.ScalpPoint;
import org.affectstream.core.signal.Site;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A smooth surface over the head through the values at some sites.
 *
 * <p>Design note. It is a sum of Matérn bumps, one on each site, about as wide as the sites are
 * apart. The usual spherical splines carry a slope on to the rim, so that an eight-site headset
 * would show its strongest colours where it has no electrode. These bumps fade to zero there.
 */
final class ScalpField {
  private static final double LEAST_WIDTH = 0.25;
  private static final double MOST_WIDTH = 0.5;

  /** Lets two names for one place, such as O9 and I1, be drawn together. */
  private static final double SLACK = 1e-6;

  private final List<ScalpPoint> points;
  private final double width;
  private final DMatrixRMaj heights;

  /** {@code values} has shape [sites]. */
  ScalpField(List<Site> sites, double[] values) {
    points = sites.stream().map(ScalpPoint::of).toList();
    double spacing =
        points.stream().mapToDouble(this::distanceToNearest).average().orElse(MOST_WIDTH);
    width = Math.max(LEAST_WIDTH, Math.min(MOST_WIDTH, spacing));
    int count = points.size();
    DMatrixRMaj overlaps = new DMatrixRMaj(count, count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        overlaps.set(i, j, bump(points.get(i), points.get(j)) + (i == j ? SLACK : 0));
      }
    }
    heights = new DMatrixRMaj(count, 1);
    CommonOps_DDRM.solve(overlaps, new DMatrixRMaj(values), heights);
  }

  double at(ScalpPoint place) {
    double sum = 0;
    for (int i = 0; i < points.size(); i++) {
      sum += heights.get(i) * bump(points.get(i), place);
    }
    return sum;
  }

  private double bump(ScalpPoint centre, ScalpPoint place) {
    double r = Math.sqrt(5) * centre.distanceTo(place) / width;
    return (1 + r + r * r / 3) * Math.exp(-r);
  }

  private double distanceToNearest(ScalpPoint point) {
    return points.stream()
        .mapToDouble(point::distanceTo)
        .filter(d -> d > 1e-9)
        .min()
        .orElse(MOST_WIDTH);
  }
}

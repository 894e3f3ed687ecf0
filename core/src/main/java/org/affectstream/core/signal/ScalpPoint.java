package org.affectstream.core.signal;

import java.util.List;
import java.util.Map;

/**
 * A place on a spherical head of radius 1: x towards the right ear, y the nose, z the vertex.
 *
 * <p>Sites are placed by the rules of the 10-10 system (Oostenveld and Praamstra 2001,
 * doi:10.1016/S1388-2457(00)00527-7). Fpz, T7 and Oz lie on the equator, with a site each 18°. The
 * midline has a site each 22.5°. A row such as F7, F5, F3, F1, Fz cuts the circle through F7, Fz
 * and F8 into equal arcs. Numbers 9 and 10 lie 22.5° below the equator.
 */
public record ScalpPoint(double x, double y, double z) {
  private static final List<String> ROWS =
      List.of("Fp", "AF", "F", "FC", "C", "CP", "P", "PO", "O");
  private static final Map<String, String> TEMPORAL_ROWS = Map.of("FT", "FC", "T", "C", "TP", "CP");
  private static final double LOWER_RING = 112.5;

  public static ScalpPoint of(Site site) {
    if (site.side() == Site.Side.LEFT) {
      ScalpPoint right = of(site.mirror());
      return new ScalpPoint(-right.x, right.y, right.z);
    }
    return switch (site.region()) {
      case "N" -> at(LOWER_RING, 0);
      case "I" -> at(LOWER_RING, site.number() == 0 ? 180 : 162);
      case "CB" -> at(106, 153);
      case "A" -> at(124, 94);
      case "M" -> at(122, 116);
      default ->
          inRow(
              ROWS.indexOf(TEMPORAL_ROWS.getOrDefault(site.region(), site.region())),
              site.number());
    };
  }

  /** By degrees down from the vertex, and degrees clockwise from the nose as seen from above. */
  public static ScalpPoint at(double polar, double azimuth) {
    double radius = StrictMath.sin(Math.toRadians(polar));
    return new ScalpPoint(
        radius * StrictMath.sin(Math.toRadians(azimuth)),
        radius * StrictMath.cos(Math.toRadians(azimuth)),
        StrictMath.cos(Math.toRadians(polar)));
  }

  public double polar() {
    return Math.toDegrees(StrictMath.atan2(StrictMath.hypot(x, y), z));
  }

  public double azimuth() {
    return Math.toDegrees(StrictMath.atan2(x, y));
  }

  /** In a straight line. */
  public double distanceTo(ScalpPoint other) {
    double dx = x - other.x;
    double dy = y - other.y;
    double dz = z - other.z;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  private static ScalpPoint inRow(int row, int number) {
    ScalpPoint middle = at(90 - 22.5 * row, 0);
    double endAzimuth = 18 + 18 * row;
    if (number == 0) {
      return middle;
    }
    if (number == 10) {
      return at(LOWER_RING, endAzimuth);
    }
    boolean endsAtTwo = row == 0 || row == ROWS.size() - 1;
    return alongArc(middle, at(90, endAzimuth), endsAtTwo ? 1 : number / 8.0);
  }

  /** On the circle through a midline point, an end point and the end's mirror. */
  private static ScalpPoint alongArc(ScalpPoint middle, ScalpPoint end, double share) {
    double sagitta = StrictMath.hypot(end.y - middle.y, end.z - middle.z);
    double radius = (sagitta * sagitta + end.x * end.x) / (2 * sagitta);
    double angle = share * StrictMath.atan2(end.x, radius - sagitta);
    double towardsEnd = radius * (1 - StrictMath.cos(angle)) / sagitta;
    return new ScalpPoint(
        radius * StrictMath.sin(angle),
        middle.y + towardsEnd * (end.y - middle.y),
        middle.z + towardsEnd * (end.z - middle.z));
  }
}

package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.ScalpPoint;
import org.affectstream.core.signal.Site;

/** Heads seen from above, nose up, on one colour scale that is symmetric about zero. */
final class ScalpMap {
  private static final double SIZE = 180;
  private static final double CENTRE_X = 90;
  private static final double CENTRE_Y = 94;
  private static final double RADIUS = 80;
  private static final String NOSE_AND_EARS =
      "M79,15 Q86,11 90,3 Q94,11 101,15 M11,81 C1,75 0,111 11,108 M169,81 C179,75 180,111 169,108";

  /** Colour steps on each side of zero. */
  private static final int LEVELS = 12;

  /** The share of the limit past which marks are white. */
  private static final double DARK = 0.6;

  private static final int GRID = 49;

  /** With more sites than this, only the strongest few are named. */
  private static final int MOST_NAMED = 21;

  private static final int STRONGEST_NAMED = 3;

  private final Figure.Head head;
  private final double limit;

  /** Degrees from the vertex to the drawn rim. */
  private final double rim;

  private final double[][] grid;

  private ScalpMap(Figure.Head head, double limit) {
    this.head = head;
    this.limit = limit;
    rim =
        8
            + head.sites().stream()
                .mapToDouble(site -> ScalpPoint.of(site).polar())
                .reduce(100, Math::max);
    grid = sample(head, limit, rim);
  }

  static Element of(Figure.ScalpMaps maps) {
    double limit = limit(maps.heads());
    return tag("div").add(row(maps.heads(), limit, maps.unit()), colourBar(limit, maps.unit()));
  }

  /** The largest magnitude, which gets the darkest colour; 1 if all are zero. */
  static double limit(List<Figure.Head> heads) {
    return heads.stream()
        .flatMapToDouble(head -> Arrays.stream(head.values()))
        .map(Math::abs)
        .filter(size -> size > 0 && Double.isFinite(size))
        .max()
        .orElse(1);
  }

  static Element row(List<Figure.Head> heads, double limit, String unit) {
    Element row =
        tag("div", heads.size() % 4 == 0 && heads.size() % 6 != 0 ? "heads by-four" : "heads");
    heads.forEach(
        head ->
            row.add(
                tag("div").add(new ScalpMap(head, limit).draw(unit), tag("p").text(head.label()))));
    return row;
  }

  static Element colourBar(double limit, String unit) {
    double left = 40;
    double step = 10;
    double width = step * (2 * LEVELS + 1);
    Element bar = Svg.picture("scale", width + 2 * left, 30, "Colour scale");
    for (int level = -LEVELS; level <= LEVELS; level++) {
      bar.add(
          Svg.rect(left + step * (level + LEVELS), 1, step + 0.5, 10).set("fill", colour(level)));
    }
    for (int side = -1; side <= 1; side++) {
      bar.add(
          Svg.text(
              "tick",
              left + width / 2 + side * LEVELS * step,
              26,
              Numbers.signed(side * limit, 2)));
    }
    return tag("div", "colours").add(bar, tag("p").text(unit));
  }

  private Element draw(String unit) {
    Element picture = Svg.picture("head", SIZE, SIZE, "Scalp map: " + head.label());
    picture.add(Svg.circle("scalp", CENTRE_X, CENTRE_Y, RADIUS).set("fill", colour(0)));
    for (int sign : new int[] {-1, 1}) {
      double[][] signed =
          Arrays.stream(grid)
              .map(row -> Arrays.stream(row).map(v -> sign * v).toArray())
              .toArray(double[][]::new);
      for (int level = 1; level <= LEVELS; level++) {
        List<List<Contours.Point>> outlines = Contours.above(signed, (level - 0.5) / LEVELS);
        if (!outlines.isEmpty()) {
          picture.add(
              tag("path", "level").set("fill", colour(sign * level)).set("d", path(outlines)));
        }
      }
    }
    picture.add(
        Svg.circle("outline", CENTRE_X, CENTRE_Y, RADIUS),
        tag("path", "outline").set("d", NOSE_AND_EARS));
    picture.add(Svg.text("note", 12, 24, "L"), Svg.text("note", SIZE - 12, 24, "R"));
    drawSites(picture, unit);
    return picture;
  }

  /** Shape [GRID][GRID], over the square around the head: the field over the limit. */
  private static double[][] sample(Figure.Head head, double limit, double rim) {
    double[] shares =
        Arrays.stream(head.values()).map(v -> Double.isFinite(v) ? v / limit : 0).toArray();
    ScalpField field = new ScalpField(head.sites(), shares);
    double[][] grid = new double[GRID][GRID];
    for (int row = 0; row < GRID; row++) {
      for (int column = 0; column < GRID; column++) {
        double right = fromCentre(column);
        double up = -fromCentre(row);
        grid[row][column] =
            field.at(
                ScalpPoint.at(rim * Math.hypot(right, up), Math.toDegrees(Math.atan2(right, up))));
      }
    }
    return grid;
  }

  /** Points beyond the rim are pulled in to it, which clips the outline to the head. */
  private static String path(List<List<Contours.Point>> outlines) {
    return outlines.stream()
        .map(
            outline ->
                outline.stream().map(ScalpMap::onHead).collect(Collectors.joining(" ", "M", "Z")))
        .collect(Collectors.joining());
  }

  private static String onHead(Contours.Point point) {
    double right = fromCentre(point.column());
    double down = fromCentre(point.row());
    double scale = RADIUS / Math.max(1, Math.hypot(right, down));
    return Svg.point(CENTRE_X + scale * right, CENTRE_Y + scale * down);
  }

  private void drawSites(Element picture, String unit) {
    double[] values = head.values();
    boolean dense = values.length > MOST_NAMED;
    List<Element> names = new ArrayList<>();
    for (int s = 0; s < values.length; s++) {
      Site site = head.sites().get(s);
      ScalpPoint point = ScalpPoint.of(site);
      double distance = RADIUS * point.polar() / rim;
      double x = CENTRE_X + distance * Math.sin(Math.toRadians(point.azimuth()));
      double y = CENTRE_Y - distance * Math.cos(Math.toRadians(point.azimuth()));
      String shade = Math.abs(values[s]) > DARK * limit ? " on-dark" : "";
      picture.add(
          Svg.circle("site" + shade, x, y, dense ? 1.2 : 1.8)
              .add(Svg.hover(site + ": " + Numbers.signed(values[s], 3) + " " + unit)));
      if (!dense || isAmongStrongest(s)) {
        // Below its site, but above at the back of the head, where it would cross the rim.
        double baseline = y > CENTRE_Y + 0.7 * RADIUS ? y - 4.5 : y + 11;
        boolean onDark =
            Math.abs(grid[toGrid(baseline - 3 - CENTRE_Y)][toGrid(x - CENTRE_X)]) > DARK;
        names.add(Svg.text(onDark ? "site-name on-dark" : "site-name", x, baseline, site.name()));
      }
    }
    picture.add(names);
  }

  private boolean isAmongStrongest(int site) {
    double size = Math.abs(head.values()[site]);
    return size > 0.5 * limit
        && Arrays.stream(head.values()).filter(v -> Math.abs(v) > size).count() < STRONGEST_NAMED;
  }

  private static double fromCentre(double gridUnits) {
    return 2 * gridUnits / (GRID - 1) - 1;
  }

  private static int toGrid(double pixelsFromCentre) {
    return (int)
        Math.max(
            0, Math.min(GRID - 1, Math.round((pixelsFromCentre / RADIUS + 1) * (GRID - 1) / 2)));
  }

  private static String colour(int level) {
    return Palette.diverging((double) level / LEVELS);
  }
}

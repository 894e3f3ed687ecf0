package org.affectstream.core.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The outlines of the region where a grid's values are above a level, by marching squares.
 *
 * <p>Going clockwise round a cell, an outline runs from each side that enters the region to the
 * next side that leaves it. The neighbouring cell goes along that side the other way, and so enters
 * there: following the links closes every outline. All around the grid counts as below the level.
 */
final class Contours {
  /** In grid units. */
  record Point(double column, double row) {}

  private record Corner(int column, int row) {}

  /** A side of a cell that the outline crosses. */
  private record Crossing(Corner above, Corner below) {}

  private final double[][] grid;
  private final double level;
  private final Map<Crossing, Crossing> links = new LinkedHashMap<>();

  private Contours(double[][] grid, double level) {
    this.grid = grid;
    this.level = level;
  }

  /** Closed outlines, to be filled by the even-odd rule. {@code grid} has shape [rows][columns]. */
  static List<List<Point>> above(double[][] grid, double level) {
    Contours contours = new Contours(grid, level);
    for (int row = -1; row < grid.length; row++) {
      for (int column = -1; column < grid[0].length; column++) {
        contours.link(column, row);
      }
    }
    return contours.follow();
  }

  private void link(int column, int row) {
    Corner[] corners = {
      new Corner(column, row),
      new Corner(column + 1, row),
      new Corner(column + 1, row + 1),
      new Corner(column, row + 1)
    };
    for (int side = 0; side < 4; side++) {
      if (!isAbove(corners[side]) && isAbove(corners[(side + 1) % 4])) {
        int last = side + 1;
        while (isAbove(corners[(last + 1) % 4])) {
          last++;
        }
        links.put(
            new Crossing(corners[(side + 1) % 4], corners[side]),
            new Crossing(corners[last % 4], corners[(last + 1) % 4]));
      }
    }
  }

  private List<List<Point>> follow() {
    List<List<Point>> outlines = new ArrayList<>();
    while (!links.isEmpty()) {
      List<Point> outline = new ArrayList<>();
      Crossing start = links.keySet().iterator().next();
      for (Crossing at = links.remove(start); at != null; at = links.remove(at)) {
        outline.add(place(at));
      }
      outlines.add(outline);
    }
    return outlines;
  }

  private Point place(Crossing crossing) {
    Corner from = crossing.above();
    Corner to = crossing.below();
    double share = (value(from) - level) / (value(from) - value(to));
    return new Point(
        from.column() + share * (to.column() - from.column()),
        from.row() + share * (to.row() - from.row()));
  }

  private boolean isAbove(Corner corner) {
    return value(corner) > level;
  }

  private double value(Corner corner) {
    boolean inside =
        corner.row() >= 0
            && corner.row() < grid.length
            && corner.column() >= 0
            && corner.column() < grid[0].length;
    return inside ? grid[corner.row()][corner.column()] : Double.NEGATIVE_INFINITY;
  }
}

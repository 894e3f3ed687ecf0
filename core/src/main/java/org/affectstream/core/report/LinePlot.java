package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.recipe.Figure;

/** Curves on shared axes, with a legend. */
final class LinePlot {
  private static final double WIDTH = 480;
  private static final double LEFT = 58;
  private static final double RIGHT = 16;
  private static final double TOP = 10;
  private static final double BOTTOM = 44;
  private static final int MOST_MARKED_POINTS = 40;
  private static final int LEGEND_SAMPLES = 5;

  private final Axis x;
  private final Axis y;
  private final double height;
  private final Element picture;

  LinePlot(String description, Axis x, Axis y, double height) {
    this.x = x;
    this.y = y;
    this.height = height;
    picture = Svg.picture("plot", WIDTH, height, description);
    drawAxes();
  }

  static Element of(Figure.Lines lines) {
    List<Figure.Curve> curves = lines.curves();
    Axis x =
        Axis.around(lines.xLabel(), curves.stream().flatMapToDouble(c -> Arrays.stream(c.x())));
    Axis y =
        Axis.around(lines.yLabel(), curves.stream().flatMapToDouble(c -> Arrays.stream(c.y())));
    return new LinePlot(lines.title(), x, y, 280).draw(curves, true);
  }

  /** Adds the line from corner to corner, with that name. */
  LinePlot withDiagonal(String name) {
    double width = WIDTH - LEFT - RIGHT;
    double floor = height - BOTTOM;
    picture.add(Svg.line("chance", LEFT, floor, LEFT + width, TOP));
    picture.add(Svg.text("note start", LEFT + 0.62 * width, floor - 0.56 * (floor - TOP), name));
    return this;
  }

  /** A dot for each point, with no line between them. */
  Element scatter(Figure.Curve points) {
    String colour = Palette.stroke(0, 1).colour();
    drawn(points)
        .forEach(
            i ->
                picture.add(
                    Svg.circle("point", left(points.x()[i]), top(points.y()[i]), 3.5)
                        .set("fill", colour)));
    return picture;
  }

  /** With {@code markPoints}, a curve of few points shows where they are. */
  Element draw(List<Figure.Curve> curves, boolean markPoints) {
    boolean few = Palette.hasColourForEach(curves.size());
    for (int c = 0; c < curves.size(); c++) {
      Figure.Curve curve = curves.get(c);
      Palette.Stroke stroke = Palette.stroke(c, curves.size());
      picture.add(
          stroked(tag("path", few ? "curve" : "curve thin"), stroke)
              .set("d", path(curve))
              .add(Svg.hover(curve.label())));
      if (markPoints && few && curve.x().length <= MOST_MARKED_POINTS) {
        drawn(curve)
            .forEach(
                i ->
                    picture.add(
                        Svg.circle("point", left(curve.x()[i]), top(curve.y()[i]), 3)
                            .set("fill", stroke.colour())));
      }
    }
    return tag("div").add(picture, legend(curves));
  }

  private void drawAxes() {
    double floor = height - BOTTOM;
    for (double tick : y.ticks()) {
      picture.add(Svg.line("grid", LEFT, top(tick), WIDTH - RIGHT, top(tick)));
      picture.add(Svg.text("tick end", LEFT - 7, top(tick) + 4, Numbers.rounded(tick, 6)));
    }
    for (double tick : x.ticks()) {
      picture.add(Svg.line("axis", left(tick), floor, left(tick), floor + 4));
      picture.add(Svg.text("tick", left(tick), floor + 18, Numbers.rounded(tick, 6)));
    }
    picture.add(
        Svg.line("axis", LEFT, floor, WIDTH - RIGHT, floor),
        Svg.text("label", (LEFT + WIDTH - RIGHT) / 2, height - 6, x.label()),
        Svg.text("label", -(TOP + floor) / 2, 12, y.label()).set("transform", "rotate(-90)"));
  }

  /** Points that would fall within half a pixel of the last one drawn are left out. */
  private String path(Figure.Curve curve) {
    List<String> points = new ArrayList<>();
    double lastLeft = Double.POSITIVE_INFINITY;
    double lastTop = 0;
    for (int i : drawn(curve).toArray()) {
      if (Math.hypot(left(curve.x()[i]) - lastLeft, top(curve.y()[i]) - lastTop) >= 0.5) {
        lastLeft = left(curve.x()[i]);
        lastTop = top(curve.y()[i]);
        points.add(Svg.point(lastLeft, lastTop));
      }
    }
    return points.isEmpty() ? "" : "M" + String.join(" ", points);
  }

  private static IntStream drawn(Figure.Curve curve) {
    return IntStream.range(0, curve.x().length)
        .filter(i -> Double.isFinite(curve.x()[i] + curve.y()[i]));
  }

  /** Of many curves, whose colours run in order, a few evenly spaced ones are named. */
  private static Element legend(List<Figure.Curve> curves) {
    int count = curves.size();
    int shown = Palette.hasColourForEach(count) ? count : LEGEND_SAMPLES;
    Element legend = tag("ul", "legend");
    for (int s = 0; s < shown; s++) {
      int c = shown == count ? s : s * (count - 1) / (shown - 1);
      Element sample =
          tag("svg")
              .set("width", 26)
              .set("height", 8)
              .add(stroked(Svg.line("curve", 0, 4, 26, 4), Palette.stroke(c, count)));
      legend.add(tag("li").add(sample).text(curves.get(c).label()));
    }
    return shown == count
        ? legend
        : legend.add(tag("li").text("(" + count + " curves, coloured in order)"));
  }

  private static Element stroked(Element shape, Palette.Stroke stroke) {
    return shape.set("stroke", stroke.colour()).set("stroke-dasharray", stroke.dashes());
  }

  private double left(double value) {
    return LEFT + x.share(value) * (WIDTH - LEFT - RIGHT);
  }

  private double top(double value) {
    return height - BOTTOM - y.share(value) * (height - TOP - BOTTOM);
  }
}

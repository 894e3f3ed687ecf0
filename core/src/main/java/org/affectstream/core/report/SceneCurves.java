package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;

/** One measure's mean and band over time, with the outermost scenes end to end. */
final class SceneCurves {
  private static final double WIDTH = 1000;
  private static final double LEFT = 44;
  private static final double RIGHT = 16;
  private static final double TOP = 24;
  private static final double FLOOR = 214;
  private static final double NESTED_ROW = 20;
  private static final double PIXELS_PER_CHARACTER = 6.8;
  private static final int MOST_POINTS = 300;

  /** A band window lasts 2 s, and is drawn at its middle. */
  private static final double HALF_WINDOW = 1;

  private record Point(double seconds, Estimate estimate) {}

  private final Map<String, Double> starts = new HashMap<>();
  private final List<List<Point>> runs = new ArrayList<>();
  private final double seconds;
  private final Axis y;

  private SceneCurves(List<Scene> outermost, Measure measure) {
    seconds = Math.max(1, outermost.stream().mapToDouble(Scene::seconds).sum());
    double start = 0;
    for (Scene scene : outermost) {
      starts.put(scene.name(), start);
      addRuns(scene.curves().getOrDefault(measure, Map.of()).values(), start);
      start += scene.seconds();
    }
    // The band of a few people can be very wide, and is cut at twice the curve's reach.
    double reach =
        2 * points().mapToDouble(point -> Math.abs(point.estimate().mean())).max().orElse(1);
    double limit = measure.equals(Measure.SMOOTHED_VALENCE) ? Math.min(1, reach) : reach;
    y =
        Axis.around(
            measure.words(),
            DoubleStream.concat(
                DoubleStream.of(0),
                points()
                    .flatMapToDouble(point -> SceneIntervals.ends(point.estimate()))
                    .map(value -> Math.max(-limit, Math.min(limit, value)))));
  }

  static Element of(List<Scene> scenes, Measure measure) {
    List<Scene> outermost = scenes.stream().filter(scene -> scene.within() == null).toList();
    SceneCurves curves = new SceneCurves(outermost, measure);
    double foot = FLOOR + (outermost.size() < scenes.size() ? NESTED_ROW + 4 : 0);
    Element picture = Svg.picture("wide", WIDTH, foot + 22, measure.words() + " over time");
    curves.drawScenes(picture, scenes);
    curves.drawAxes(picture, foot);
    curves.runs.forEach(run -> curves.drawRun(picture, run));
    return tag("div", "scroll").add(picture);
  }

  /** A run ends with its scene, and where under half of the people have a value. */
  private void addRuns(Collection<float[]> people, double start) {
    int step = (int) Math.ceil(seconds / MOST_POINTS);
    int length = people.stream().mapToInt(curve -> curve.length).max().orElse(0);
    List<Point> run = new ArrayList<>();
    for (int from = 0; from < length + step; from += step) {
      int first = from;
      double[] values =
          people.stream()
              .flatMapToDouble(
                  curve ->
                      IntStream.range(first, Math.min(curve.length, first + step))
                          .mapToDouble(second -> curve[second])
                          .filter(Double::isFinite)
                          .average()
                          .stream())
              .toArray();
      if (values.length > 0 && 2 * values.length >= people.size()) {
        run.add(new Point(start + from + (step - 1) / 2.0 + HALF_WINDOW, Estimate.of(values)));
      } else if (!run.isEmpty()) {
        runs.add(run);
        run = new ArrayList<>();
      }
    }
  }

  private void drawScenes(Element picture, List<Scene> scenes) {
    boolean shaded = true;
    for (Scene scene : scenes) {
      Scene.Nesting within = scene.within();
      Double outerStart = starts.get(within == null ? scene.name() : within.scene());
      if (outerStart == null) {
        continue;
      }
      double from = left(outerStart + (within == null ? 0 : within.seconds()));
      double width = left(scene.seconds()) - LEFT;
      double top = within == null ? 0 : FLOOR + 3;
      double height = within == null ? FLOOR : NESTED_ROW;
      if (within != null) {
        picture.add(Svg.line("axis faint", from, TOP, from, FLOOR));
      }
      picture.add(
          Svg.rect(from, top, width, height)
              .set("class", within != null ? "nested" : shaded ? "scene" : "scene plain")
              .add(Svg.hover(scene.name())));
      int fitting = (int) (width / PIXELS_PER_CHARACTER);
      if (fitting >= 3) {
        picture.add(Svg.text("label", from + width / 2, top + 15, scene.name(), fitting));
      }
      shaded ^= within == null;
    }
  }

  private void drawAxes(Element picture, double foot) {
    for (double tick : y.ticks()) {
      picture.add(
          Svg.line(tick == 0 ? "chance" : "grid", LEFT, top(tick), left(seconds), top(tick)));
      picture.add(Svg.text("tick end", LEFT - 7, top(tick) + 4, Numbers.rounded(tick, 6)));
    }
    double unit = seconds > 300 ? 60 : 1;
    for (double tick : Axis.around("time", DoubleStream.of(0, seconds / unit)).ticks()) {
      if (tick * unit <= seconds) {
        String text =
            String.format(Locale.ROOT, "%s %s", Numbers.rounded(tick, 6), unit == 1 ? "s" : "min");
        picture.add(Svg.line("axis", left(tick * unit), foot, left(tick * unit), foot + 4));
        picture.add(Svg.text("tick", left(tick * unit), foot + 17, text));
      }
    }
  }

  private void drawRun(Element picture, List<Point> run) {
    List<String> line = new ArrayList<>();
    List<String> band = new ArrayList<>();
    for (Point point : run) {
      double x = left(Math.min(seconds, point.seconds()));
      double[] ends = SceneIntervals.ends(point.estimate()).toArray();
      line.add(Svg.point(x, top(point.estimate().mean())));
      band.add(0, Svg.point(x, top(ends[0])));
      band.add(Svg.point(x, top(ends[1])));
    }
    picture.add(
        tag("path", "band").set("d", "M" + String.join(" ", band) + "Z"),
        tag("path", "mean").set("d", "M" + String.join(" ", line) + "h0"));
  }

  private Stream<Point> points() {
    return runs.stream().flatMap(List::stream);
  }

  private double left(double time) {
    return LEFT + time / seconds * (WIDTH - LEFT - RIGHT);
  }

  private double top(double value) {
    return FLOOR - Math.max(0, Math.min(1, y.share(value))) * (FLOOR - TOP);
  }
}

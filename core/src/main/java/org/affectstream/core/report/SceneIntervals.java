package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;

/** A row for each scene, with its people, their mean and its interval. */
final class SceneIntervals {
  private static final double WIDTH = 480;
  private static final double LEFT = 140;
  private static final double RIGHT = 20;
  private static final double ROW = 26;
  private static final int LONGEST_NAME = 20;

  private SceneIntervals() {}

  static Element of(List<Scene> scenes, Measure measure) {
    Axis axis =
        Axis.around(
            measure.words(),
            DoubleStream.concat(
                DoubleStream.of(0), scenes.stream().flatMapToDouble(s -> reach(s, measure))));
    double floor = ROW * scenes.size() + 4;
    Element picture = Svg.picture("plot", WIDTH, floor + 22, measure.words() + " in each scene");
    for (double tick : axis.ticks()) {
      double x = left(axis, tick);
      picture.add(Svg.line(tick == 0 ? "chance" : "grid", x, 0, x, floor));
      picture.add(Svg.text("tick", x, floor + 16, Numbers.rounded(tick, 6)));
    }
    for (int s = 0; s < scenes.size(); s++) {
      Scene scene = scenes.get(s);
      double y = ROW * (s + 0.5);
      picture.add(Svg.text("start", 0, y + 4, nameOf(scene), LONGEST_NAME));
      people(scene, measure)
          .forEach(value -> picture.add(Svg.circle("person", left(axis, value), y, 2.5)));
      Estimate estimate = scene.estimate(measure);
      if (estimate != null) {
        double[] ends = ends(estimate).map(value -> left(axis, value)).toArray();
        picture.add(
            Svg.line("overall", ends[0], y, ends[1], y),
            Svg.circle("dot", left(axis, estimate.mean()), y, 5)
                .add(Svg.hover(estimate.text(measure))));
      }
    }
    return tag("div").add(picture);
  }

  static String nameOf(Scene scene) {
    return (scene.within() == null ? "" : "↳ ") + scene.name();
  }

  /** The interval's ends, or the mean twice if there is none. */
  static DoubleStream ends(Estimate estimate) {
    return DoubleStream.of(
        Objects.requireNonNullElse(estimate.low(), estimate.mean()),
        Objects.requireNonNullElse(estimate.high(), estimate.mean()));
  }

  /** Synchrony belongs to pairs, so no dot would be one person's. */
  private static Collection<Double> people(Scene scene, Measure measure) {
    return measure.equals(Measure.SYNCHRONY)
        ? List.of()
        : scene.values().getOrDefault(measure, Map.of()).values();
  }

  private static DoubleStream reach(Scene scene, Measure measure) {
    Estimate estimate = scene.estimate(measure);
    return estimate == null
        ? DoubleStream.empty()
        : DoubleStream.concat(
            ends(estimate), people(scene, measure).stream().mapToDouble(Double::doubleValue));
  }

  private static double left(Axis axis, double value) {
    return LEFT + axis.share(value) * (WIDTH - LEFT - RIGHT);
  }
}

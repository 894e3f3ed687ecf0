package org.affectstream.analysis.review;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.affectstream.analysis.windows.SessionWindows;
import org.jspecify.annotations.Nullable;

/**
 * A range's windows in at most {@link #MOST} groups, which is what bounds a view's size.
 *
 * @param seconds shape [groups]: each one's middle, from the session's start
 * @param step seconds from one group to the next where nothing is missing
 */
record Bins<W>(List<List<W>> groups, List<Double> seconds, double step) {
  static final int MOST = 600;

  /** It takes the windows whose middles lie in the range, and one more on each side. */
  static <W> Bins<W> of(List<W> windows, ToLongFunction<W> middle, Range range) {
    int from = SessionWindows.firstFrom(windows, middle, range.firstSample());
    int to = SessionWindows.firstFrom(windows, middle, range.endSample());
    List<W> near = windows.subList(Math.max(0, from - 1), Math.min(windows.size(), to + 1));
    long hop = SessionWindows.usualStep(windows, middle);
    // A whole number of hops, so that the groups are equal and stay in place while the view moves.
    long width = hop * Math.max(1, -Math.floorDiv(-range.length(), hop * (MOST - 3)));
    List<List<W>> groups = new ArrayList<>();
    long current = Long.MIN_VALUE;
    for (W window : near) {
      long bin = middle.applyAsLong(window) / width;
      if (bin != current) {
        groups.add(new ArrayList<>());
        current = bin;
      }
      groups.get(groups.size() - 1).add(window);
    }
    List<Double> seconds =
        groups.stream()
            .map(group -> (long) group.stream().mapToLong(middle).average().orElseThrow())
            .map(sample -> rounded(range.session().secondsAt(sample)))
            .toList();
    return new Bins<>(groups, seconds, width / range.session().info().layout().rate());
  }

  /** Shape [groups]: the mean of the values that are not NaN, or null if none is. */
  List<@Nullable Double> means(ToDoubleFunction<W> value) {
    List<@Nullable Double> means = new ArrayList<>();
    for (List<W> group : groups) {
      double mean =
          group.stream().mapToDouble(value).filter(Double::isFinite).average().orElse(Double.NaN);
      means.add(Double.isNaN(mean) ? null : rounded(mean));
    }
    return means;
  }

  static double rounded(double value) {
    return Math.rint(value * 1000) / 1000;
  }
}

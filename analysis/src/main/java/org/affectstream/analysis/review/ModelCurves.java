package org.affectstream.analysis.review;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.affectstream.analysis.windows.ResultWindow;
import org.jspecify.annotations.Nullable;

/**
 * One model's results over a range. Each list has an entry for each of the seconds, which is null
 * where no window gave a result.
 *
 * @param step seconds from one entry to the next where nothing is missing
 * @param statuses of each entry's first window
 */
public record ModelCurves(
    List<Double> seconds,
    double step,
    List<String> statuses,
    Map<String, List<@Nullable Double>> probabilities,
    List<@Nullable Double> valence,
    List<@Nullable Double> smoothedValence) {
  private static final int MOST_CLASSES = 12;

  static ModelCurves of(List<ResultWindow> windows, Range range) {
    Bins<ResultWindow> bins = Bins.of(windows, ModelCurves::middle, range);
    Map<String, List<@Nullable Double>> probabilities = new TreeMap<>();
    windows.stream()
        .flatMap(window -> window.probabilities().keySet().stream())
        .distinct()
        .limit(MOST_CLASSES)
        .forEach(
            label ->
                probabilities.put(
                    label, bins.means(w -> w.probabilities().getOrDefault(label, Double.NaN))));
    return new ModelCurves(
        bins.seconds(),
        bins.step(),
        bins.groups().stream().map(group -> group.get(0).status()).toList(),
        probabilities,
        bins.means(ResultWindow::valence),
        bins.means(ResultWindow::smoothedValence));
  }

  static long middle(ResultWindow window) {
    return (window.firstSample() + window.endSample()) / 2;
  }
}

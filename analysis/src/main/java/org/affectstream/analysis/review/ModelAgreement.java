package org.affectstream.analysis.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.analysis.windows.ResultWindow;
import org.affectstream.analysis.windows.SessionWindows;
import org.jspecify.annotations.Nullable;

/**
 * How far two models agree over a range. Each window of the first is paired with the second's
 * nearest, if the two overlap by half and both gave a result.
 *
 * @param sameLabel the share of pairs with one label; null if the models share no class
 * @param kappa Cohen's: 0 for no more agreement than their habits alone would give, and 1 for full
 * @param valenceCorrelation Pearson's; null unless both valences vary
 */
public record ModelAgreement(
    int windows,
    @Nullable Double sameLabel,
    @Nullable Double kappa,
    @Nullable Double valenceCorrelation) {

  private record Pair(ResultWindow first, ResultWindow second) {}

  static ModelAgreement of(List<ResultWindow> first, List<ResultWindow> second, Range range) {
    List<Pair> pairs = new ArrayList<>();
    for (ResultWindow window : first) {
      long middle = ModelCurves.middle(window);
      if (window.isOk() && middle >= range.firstSample() && middle < range.endSample()) {
        ResultWindow other = nearest(second, middle);
        if (other != null
            && other.isOk()
            && middle >= other.firstSample()
            && middle < other.endSample()) {
          pairs.add(new Pair(window, other));
        }
      }
    }
    boolean comparable =
        pairs.stream()
            .anyMatch(
                pair ->
                    pair.first.probabilities().keySet().stream()
                        .anyMatch(pair.second.probabilities()::containsKey));
    if (!comparable) {
      return new ModelAgreement(pairs.size(), null, null, correlation(pairs));
    }
    Map<String, int[]> counts = new HashMap<>();
    double same = 0;
    for (Pair pair : pairs) {
      String one = String.valueOf(pair.first.label());
      String other = String.valueOf(pair.second.label());
      counts.computeIfAbsent(one, unused -> new int[2])[0]++;
      counts.computeIfAbsent(other, unused -> new int[2])[1]++;
      same += one.equals(other) ? 1 : 0;
    }
    double share = same / pairs.size();
    double byHabit =
        counts.values().stream().mapToDouble(both -> (double) both[0] * both[1]).sum()
            / pairs.size()
            / pairs.size();
    return new ModelAgreement(
        pairs.size(), share, finite((share - byHabit) / (1 - byHabit)), correlation(pairs));
  }

  private static @Nullable ResultWindow nearest(List<ResultWindow> windows, long middle) {
    int after = SessionWindows.firstFrom(windows, ModelCurves::middle, middle);
    return windows.subList(Math.max(0, after - 1), Math.min(windows.size(), after + 1)).stream()
        .min(Comparator.comparingLong(w -> Math.abs(ModelCurves.middle(w) - middle)))
        .orElse(null);
  }

  private static @Nullable Double correlation(List<Pair> pairs) {
    double meanFirst = pairs.stream().mapToDouble(pair -> pair.first.valence()).average().orElse(0);
    double meanSecond =
        pairs.stream().mapToDouble(pair -> pair.second.valence()).average().orElse(0);
    double product = 0;
    double squaresFirst = 0;
    double squaresSecond = 0;
    for (Pair pair : pairs) {
      double one = pair.first.valence() - meanFirst;
      double other = pair.second.valence() - meanSecond;
      product += one * other;
      squaresFirst += one * one;
      squaresSecond += other * other;
    }
    return finite(product / Math.sqrt(squaresFirst * squaresSecond));
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}

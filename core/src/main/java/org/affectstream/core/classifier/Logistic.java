package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;

/**
 * Logistic regression, one class against the rest, with an elastic-net penalty. It minimises
 * scikit-learn's objective, c Σ weight × loss + l1Ratio |w|₁ + (1 - l1Ratio) |w|² / 2, where the
 * class weighs half, and the other classes share the other half equally.
 *
 * @param c the inverse of the penalty's strength
 * @param l1Ratio from 0 (ridge) to 1 (lasso)
 * @param intercept whether each score has an offset, which is not penalised
 */
public record Logistic(double c, double l1Ratio, boolean intercept) implements Classifier {
  public static final Logistic DEFAULTS = new Logistic(1, 0, true);

  /** Of the mean loss's gradient. Its sampling noise is above 1e-3 even with 100,000 windows. */
  private static final double FINAL_TOLERANCE = 1e-7;

  private static final double SEARCH_TOLERANCE = 1e-5;

  public Logistic {
    Check.range("logistic: c", c, 1e-6, 1e6);
    Check.range("logistic: l1Ratio", l1Ratio, 0, 1);
  }

  @Override
  public Predictor fit(Examples examples, long seed, Feedback feedback) {
    return new LogisticPath(examples, intercept, FINAL_TOLERANCE).next(this, feedback);
  }

  /** Goes from strong penalties to weak ones, each fit starting from the one before. */
  @Override
  public List<Predictor> fitEach(
      List<Classifier> settings, Examples examples, long seed, Feedback feedback) {
    LogisticPath path = new LogisticPath(examples, intercept, SEARCH_TOLERANCE);
    Map<Classifier, Predictor> fitted = new HashMap<>();
    settings.stream()
        .filter(Logistic.class::isInstance)
        .map(Logistic.class::cast)
        .filter(setting -> setting.intercept == intercept)
        .sorted(Comparator.comparingDouble(Logistic::c).thenComparingDouble(s -> -s.l1Ratio))
        .forEachOrdered(setting -> fitted.put(setting, path.next(setting, feedback)));
    return settings.stream()
        .map(setting -> fitted.computeIfAbsent(setting, s -> s.fit(examples, seed, feedback)))
        .toList();
  }

  /**
   * Without an intercept, the grid of Mouri et al. 2023. With one, that of Apicella et al. 2021 (c
   * from 0.25 to 1), and the stronger penalties that hundreds of features need.
   */
  @Override
  public List<Classifier> candidates(long seed) {
    double[] strengths =
        intercept
            ? new double[] {0.001, 0.01, 0.1, 0.25, 0.5, 1}
            : new double[] {0.001, 0.01, 0.1, 1, 10, 100};
    int[] tenths = intercept ? new int[] {0, 5} : IntStream.rangeClosed(0, 10).toArray();
    List<Classifier> candidates = new ArrayList<>();
    for (double strength : strengths) {
      for (int tenth : tenths) {
        candidates.add(new Logistic(strength, tenth / 10.0, intercept));
      }
    }
    return candidates;
  }
}

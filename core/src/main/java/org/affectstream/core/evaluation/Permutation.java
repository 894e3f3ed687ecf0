package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;

/**
 * How often shuffled labels score as well as the true ones.
 *
 * @param permutations how many were tried
 * @param asGood how many of them reached the true labels' balanced accuracy
 * @param p (asGood + 1) / (permutations + 1)
 * @param meanScore their mean balanced accuracy
 */
public record Permutation(int permutations, int asGood, double p, double meanScore) {
  private static final double TIE = 1e-12;

  /** Fixed, so that where a run stops does not depend on the number of cores. */
  private static final int BATCH = 10;

  /**
   * @param score the balanced accuracy under the given labels, of shape [rows]
   * @param enough the run may stop once that many are as good
   */
  static Permutation run(
      Design design,
      ToDoubleFunction<int[]> score,
      double observed,
      int permutations,
      int enough,
      long seed,
      Feedback feedback) {
    Shuffler shuffler = new Shuffler(design);
    List<Double> scores = new ArrayList<>();
    int asGood = 0;
    while (scores.size() < permutations && asGood < enough) {
      feedback.progress("Permutations", scores.size(), permutations);
      int batch = enough > permutations ? Math.max(BATCH, permutations / 50) : BATCH;
      List<Integer> streams =
          IntStream.rangeClosed(scores.size() + 1, Math.min(permutations, scores.size() + batch))
              .boxed()
              .toList();
      scores.addAll(
          Parallel.map(
              "Permutations",
              streams,
              Feedback.NONE,
              stream -> score.applyAsDouble(shuffler.labels(Seeds.random(seed, stream)))));
      asGood = (int) scores.stream().filter(shuffled -> shuffled >= observed - TIE).count();
    }
    feedback.progress("Permutations", permutations, permutations);
    return new Permutation(
        scores.size(),
        asGood,
        (asGood + 1.0) / (scores.size() + 1),
        scores.stream().mapToDouble(Double::doubleValue).average().orElseThrow());
  }
}

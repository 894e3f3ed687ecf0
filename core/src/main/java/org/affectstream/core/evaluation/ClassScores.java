package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The eight metrics of one class against the rest, each from 0 to 1. A ratio with nothing to divide
 * by, such as the PPV of a class that was never predicted, is 0.
 *
 * @param windows how many of the class were scored
 * @param aucPr average precision
 */
public record ClassScores(
    String label,
    int windows,
    double sensitivity,
    double specificity,
    double ppv,
    double npv,
    double f1,
    double gMean,
    double aucRoc,
    double aucPr) {

  /**
   * @param confusion shape [true class][predicted class]
   */
  static ClassScores of(String label, int index, int[][] confusion, Ranking ranking) {
    int all = Arrays.stream(confusion).flatMapToInt(Arrays::stream).sum();
    int actual = Arrays.stream(confusion[index]).sum();
    int predicted = Arrays.stream(confusion).mapToInt(row -> row[index]).sum();
    int truePositives = confusion[index][index];
    int trueNegatives = all - actual - predicted + truePositives;
    double sensitivity = ratio(truePositives, actual);
    double specificity = ratio(trueNegatives, all - actual);
    return new ClassScores(
        label,
        actual,
        sensitivity,
        specificity,
        ratio(truePositives, predicted),
        ratio(trueNegatives, all - predicted),
        ratio(2 * truePositives, actual + predicted),
        Math.sqrt(sensitivity * specificity),
        ranking.aucRoc(),
        ranking.aucPr());
  }

  /** Of one class in several folds. */
  static ClassScores mean(List<ClassScores> folds) {
    return new ClassScores(
        folds.get(0).label,
        folds.stream().mapToInt(ClassScores::windows).sum(),
        mean(folds, ClassScores::sensitivity),
        mean(folds, ClassScores::specificity),
        mean(folds, ClassScores::ppv),
        mean(folds, ClassScores::npv),
        mean(folds, ClassScores::f1),
        mean(folds, ClassScores::gMean),
        mean(folds, ClassScores::aucRoc),
        mean(folds, ClassScores::aucPr));
  }

  static double mean(List<ClassScores> scores, ToDoubleFunction<ClassScores> metric) {
    return scores.stream().mapToDouble(metric).average().orElseThrow();
  }

  private static double ratio(int part, int whole) {
    return whole == 0 ? 0 : (double) part / whole;
  }
}

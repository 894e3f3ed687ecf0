package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Feedback;

/**
 * A support vector machine for each pair of classes, trained by LIBSVM.
 *
 * @param c the cost of a window on the wrong side of the margin
 * @param scale features are divided by this times the root of their number, so that 1 suits any
 *     number of standardised features
 * @param degree of the polynomial kernel; other kernels ignore it
 */
public record Svm(Kernel kernel, double c, double scale, int degree) implements Classifier {
  public static final Svm DEFAULTS = new Svm(Kernel.GAUSSIAN, 1, 1, 3);

  /** For scaled rows x and y: exp(-|x - y|²), x·y, and (1 + x·y) to the degree. */
  public enum Kernel implements Choice {
    GAUSSIAN,
    LINEAR,
    POLYNOMIAL
  }

  public Svm {
    Check.given("svm: kernel", kernel);
    Check.range("svm: c", c, 1e-6, 1e6);
    Check.range("svm: scale", scale, 1e-3, 1e3);
    Check.range("svm: degree", degree, 1, 5);
  }

  @Override
  public Predictor fit(Examples examples, long seed, Feedback feedback) {
    return new SvmFit(this, examples, feedback).calibrated(seed);
  }

  /** Calibration takes most of a fit's time and moves no boundary between two classes. */
  @Override
  public List<double[][]> predictEach(
      List<Classifier> settings, Examples examples, double[][] rows, long seed, Feedback feedback) {
    return settings.stream()
        .map(each -> new SvmFit((Svm) each, examples, Feedback.NONE).uncalibrated())
        .map(fitted -> Arrays.stream(rows).map(fitted::probabilities).toArray(double[][]::new))
        .toList();
  }

  /**
   * The scale matters to the Gaussian kernel alone, and only near 1: far below, every window is
   * unlike every other, and far above, the kernel is linear.
   */
  @Override
  public List<Classifier> candidates(long seed) {
    List<Classifier> candidates = new ArrayList<>();
    for (double cost : new double[] {1, 0.1, 10, 0.01, 100, 0.001, 1000}) {
      for (double width : new double[] {1, 3, 0.3}) {
        candidates.add(new Svm(Kernel.GAUSSIAN, cost, width, degree));
      }
      candidates.add(new Svm(Kernel.LINEAR, cost, 1, degree));
      for (int order = 2; order <= 4 && cost >= 0.1 && cost <= 10; order++) {
        candidates.add(new Svm(Kernel.POLYNOMIAL, cost, 1, order));
      }
    }
    return candidates;
  }

  /** LIBSVM's and scikit-learn's name for the factor on x·y or |x - y|². */
  double gamma(int columns) {
    return 1 / (scale * scale * columns);
  }

  double similarity(double[] a, double[] b) {
    double gamma = gamma(a.length);
    return switch (kernel) {
      case GAUSSIAN -> StrictMath.exp(-gamma * Vectors.squaredDistance(a, b));
      case LINEAR -> gamma * Vectors.dot(a, b);
      case POLYNOMIAL -> StrictMath.pow(1 + gamma * Vectors.dot(a, b), degree);
    };
  }
}

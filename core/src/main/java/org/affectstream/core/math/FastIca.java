package org.affectstream.core.math;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Independent component analysis by FastICA (Hyvärinen 1999), with nothing left to chance. */
public final class FastIca {
  /*
   * Components are found one after another, by the fixed point of kurtosis, each kept orthogonal to
   * those before it. The search for the k-th starts from the k-th channel, so a caller puts first
   * the channels where it expects the sources that it cares about. Gaussian sources have no fixed
   * point; for those the search just ends, and any rotation of them is as good as another.
   */

  private static final int MOST_ITERATIONS = 100;
  private static final double TOLERANCE = 1e-9;

  /** Directions with less of the largest variance are not signal, as under an average reference. */
  private static final double LEAST_VARIANCE = 1e-7;

  /**
   * One source.
   *
   * @param filter shape [channels]: the weights that give its time course
   * @param pattern shape [channels]: how much of that time course each channel holds
   * @param course shape [samples], with variance 1
   */
  public record Component(double[] filter, double[] pattern, double[] course) {
    /** Excess kurtosis: 0 for a Gaussian, large for rare bursts. */
    public double kurtosis() {
      double sum = 0;
      for (double value : course) {
        sum += value * value * value * value;
      }
      return sum / course.length - 3;
    }
  }

  private FastIca() {}

  /**
   * Unmixes the strongest principal components, up to {@code most} of them.
   *
   * @param signal shape [channels][samples], each channel with a mean of zero
   */
  public static List<Component> of(double[][] signal, int most) {
    double[][] covariance = Matrices.gram(signal, 1.0 / signal[0].length);
    double[][] whitener = whitener(Eigen.of(covariance), most);
    double[][] white = Matrices.multiply(whitener, signal);
    List<double[]> found = new ArrayList<>();
    List<Component> components = new ArrayList<>();
    for (int c = 0; c < signal.length && found.size() < white.length; c++) {
      double[] start = Matrices.orthonormal(Matrices.multiply(whitener, covariance[c]), found);
      if (Matrices.dot(start, start) == 0) {
        continue;
      }
      double[] direction = fixedPoint(start, white, found);
      found.add(direction);
      double[] filter = Matrices.mix(direction, whitener);
      components.add(
          new Component(
              filter, Matrices.multiply(covariance, filter), Matrices.mix(direction, white)));
    }
    return components;
  }

  private static double[][] whitener(Eigen eigen, int most) {
    double[] variances = eigen.values();
    return IntStream.range(0, Math.min(most, variances.length))
        .filter(i -> variances[i] > LEAST_VARIANCE * variances[0])
        .mapToObj(i -> Matrices.scaled(eigen.vectors()[i], 1 / Math.sqrt(variances[i])))
        .toArray(double[][]::new);
  }

  private static double[] fixedPoint(double[] start, double[][] white, List<double[]> found) {
    double[] direction = start;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] cubes = Matrices.mix(direction, white);
      for (int i = 0; i < cubes.length; i++) {
        cubes[i] *= cubes[i] * cubes[i];
      }
      double[] step = Matrices.scaled(Matrices.multiply(white, cubes), 1.0 / cubes.length);
      Matrices.addScaled(step, -3, direction);
      double[] next = Matrices.orthonormal(step, found);
      double overlap = Math.abs(Matrices.dot(next, direction));
      if (overlap == 0 || overlap > 1 - TOLERANCE) {
        break;
      }
      direction = next;
    }
    return direction;
  }
}

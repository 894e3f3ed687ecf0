package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;

/**
 * Gaussian naive Bayes with equal priors, as scikit-learn's {@code GaussianNB}.
 *
 * @param smoothing the share of the largest feature variance that is added to every variance
 */
public record NaiveBayes(double smoothing) implements Classifier {
  public static final NaiveBayes DEFAULTS = new NaiveBayes(1e-9);

  public NaiveBayes {
    Check.range("naive-bayes: smoothing", smoothing, 1e-12, 100);
  }

  @Override
  public Predictor fit(Examples examples, long seed, Feedback feedback) {
    double largest =
        Arrays.stream(Moments.of(examples.rows(), examples.columns()).variance()).max().orElse(0);
    double floor = smoothing * (largest > 0 ? largest : 1);
    List<Moments> classes = Moments.perClass(examples);
    return QuadraticPredictor.of(
        classes,
        k ->
            Gaussian.diagonal(
                classes.get(k).mean(),
                Arrays.stream(classes.get(k).variance()).map(v -> v + floor).toArray()));
  }

  @Override
  public List<Classifier> candidates(long seed) {
    return Stream.of(1e-9, 1e-3, 1e-2, 1e-1, 1.0).<Classifier>map(NaiveBayes::new).toList();
  }
}

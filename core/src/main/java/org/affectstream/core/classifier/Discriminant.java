package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;

/**
 * Discriminant analysis with equal priors. The linear form is scikit-learn's {@code
 * LinearDiscriminantAnalysis(solver="lsqr")}.
 *
 * @param shrinkage from 0 (the sample covariance) to 1 (a sphere of the same mean variance)
 */
public record Discriminant(Form form, double shrinkage) implements Classifier {
  public static final Discriminant DEFAULTS = new Discriminant(Form.LINEAR, 0.2);

  /** Linear forms share one covariance among the classes; diagonal ones ignore correlations. */
  public enum Form implements Choice {
    LINEAR,
    QUADRATIC,
    DIAGONAL_LINEAR,
    DIAGONAL_QUADRATIC
  }

  public Discriminant {
    Check.given("lda: form", form);
    Check.range("lda: shrinkage", shrinkage, 0, 1);
  }

  @Override
  public Predictor fit(Examples examples, long seed, Feedback feedback) {
    return new DiscriminantFit(examples, feedback).with(this);
  }

  @Override
  public List<Predictor> fitEach(
      List<Classifier> settings, Examples examples, long seed, Feedback feedback) {
    // A search meets singular covariances by design; only the chosen setting's fit should warn.
    DiscriminantFit shared = new DiscriminantFit(examples, Feedback.NONE);
    return settings.stream()
        .map(s -> s instanceof Discriminant d ? shared.with(d) : s.fit(examples, seed, feedback))
        .toList();
  }

  @Override
  public List<Classifier> candidates(long seed) {
    List<Classifier> candidates = new ArrayList<>();
    for (Form each : Form.values()) {
      for (double amount : new double[] {0.2, 0.4, 0.6, 0.8, 1, 0.05, 0}) {
        // Fully shrunk, a diagonal form is the same as the full one.
        if (amount < 1 || each == Form.LINEAR || each == Form.QUADRATIC) {
          candidates.add(new Discriminant(each, amount));
        }
      }
    }
    return candidates;
  }
}

package org.affectstream.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.classifier.OnnxPredictor;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.Window;

/**
 * Runs a model once on noise. Only that shows whether the shapes of its parts fit each other, and
 * it is better found out when the file is read than in a stream thread.
 */
final class DryRun {
  private static final double LEAST_RATE_HZ = 256;
  private static final double NOISE_MICROVOLTS = 50;
  private static final double SUM_TOLERANCE = 1e-6;

  private DryRun() {}

  /**
   * How many features the model has.
   *
   * @throws InputException if it does not give a probability for each class
   */
  static int featureCount(ModelContent content) {
    try {
      return run(content);
    } catch (InputException | IllegalArgumentException e) {
      throw new InputException("the model is not usable: " + e.getMessage(), e);
    } catch (RuntimeException e) {
      throw new InputException(
          "the model is not usable: a part is missing, or the shapes of its parts do not fit", e);
    }
  }

  private static int run(ModelContent content) {
    Measuring measuring = content.measuring();
    Fitted fitted = content.fitted();
    require(content.data() != null && content.learning() != null, "it lacks its provenance");
    Window window = noise(measuring);
    double[] features =
        measuring.featureFunction(new Baseline(List.of(window)), fitted.extractor()).apply(window);
    require(Arrays.stream(features).allMatch(Double::isFinite), "its features are not finite");
    require(
        fitted.extractor().describe(measuring.measuredSites(), content.classes()).size()
            == features.length,
        "its features do not fit its sites");
    int inputs = fitted.inputs().of(features).length;
    require(
        fitted.predictor().linearWeights().stream()
            .flatMap(Arrays::stream)
            .allMatch(weights -> weights.length == inputs),
        "its weights do not fit its " + inputs + " inputs");
    if (fitted.predictor() instanceof OnnxPredictor imported) {
      // It was run when it was imported, and a process without ONNX Runtime must still read it.
      require(
          imported.features() == inputs
              && imported.outputOfClass().size() == content.classes().size(),
          "its ONNX classifier does not fit its features and classes");
      return features.length;
    }
    double[] probabilities = content.safeguards().outputs(fitted, features);
    if (fitted.range() != null) {
      require(
          probabilities.length == 1 && Double.isFinite(probabilities[0]),
          "it does not give one number");
      return features.length;
    }
    require(
        probabilities.length == content.classes().size()
            && Arrays.stream(probabilities).allMatch(p -> p >= 0)
            && Math.abs(Arrays.stream(probabilities).sum() - 1) < SUM_TOLERANCE,
        "it does not give a probability for each of its classes");
    return features.length;
  }

  private static Window noise(Measuring measuring) {
    double lowest = measuring.recipe().settings().lowestRate();
    require(lowest <= Limits.RATE_HZ, "it needs a rate of " + lowest + " Hz");
    double rate = Math.max(LEAST_RATE_HZ, Math.ceil(lowest));
    int length = measuring.windowing().length(rate);
    Random random = new Random(0);
    double[][] microvolts = new double[measuring.sites().size()][];
    Arrays.setAll(
        microvolts, c -> random.doubles(length).map(u -> NOISE_MICROVOLTS * (u - 0.5)).toArray());
    return Window.of(rate, measuring.sites(), microvolts);
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new InputException(fault);
    }
  }
}

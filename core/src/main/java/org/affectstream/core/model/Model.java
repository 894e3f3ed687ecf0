package org.affectstream.core.model;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.OnnxPredictor;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;
import org.jspecify.annotations.Nullable;

/**
 * A trained model, checked to be usable: from windows to features, and from features to
 * probabilities and valence. It is immutable, and any thread may use it.
 */
public final class Model {
  private final String id;
  private final ModelContent content;
  private final int featureCount;
  private final byte[] file;

  Model(String id, ModelContent content, int featureCount, byte[] file) {
    this.id = id;
    this.content = content;
    this.featureCount = featureCount;
    this.file = file;
  }

  /** The model as its file gives it back, so that what is trained is what will be loaded. */
  public static Model of(ModelContent content) {
    return ModelFile.parse(ModelFile.encode(content), "the trained model");
  }

  /** 16 hexadecimal digits of the content's SHA-256. */
  public String id() {
    return id;
  }

  public ModelContent content() {
    return content;
  }

  public String name() {
    return content.name();
  }

  /** Whose own model it is; null for a general one. */
  public @Nullable String participant() {
    return content.participant();
  }

  /** Whether it learned from simulated signal, and so says nothing about a real person. */
  public boolean simulated() {
    return content.data().simulated();
  }

  public TrainingData data() {
    return content.data();
  }

  /** Null when the study was too small to hold anything out. */
  public @Nullable HeldOutScores heldOut() {
    return content.heldOut();
  }

  public Evidence evidence() {
    return Evidence.of(heldOut());
  }

  /** What to tell whoever puts it to use, unless its held-out score beats chance. */
  public Optional<String> caveat() {
    return switch (evidence()) {
      case ABOVE_CHANCE -> Optional.empty();
      case NOT_SHOWN ->
          Optional.of(
              "model "
                  + id
                  + " is not shown to beat chance: its held-out interval includes chance, so its results may be noise");
      case UNTESTED ->
          Optional.of(
              "model "
                  + id
                  + " is untested: "
                  + (imported() ? "it was imported without scores" : "nothing could be held out")
                  + ", so its results may be noise");
    };
  }

  /** Whether its classifier was trained elsewhere, and so cannot be refitted. */
  public boolean imported() {
    return content.fitted().predictor() instanceof OnnxPredictor;
  }

  /** Why this process cannot classify with it, if it cannot. Its features need nothing. */
  public Optional<String> obstacle() {
    return content.fitted().predictor() instanceof OnnxPredictor onnx
        ? onnx.obstacle()
        : Optional.empty();
  }

  /** Refuses, before any long work, a model that has an {@link #obstacle}. */
  public void checkRunnable() {
    Optional<String> why = obstacle();
    if (why.isPresent()) {
      throw new InputException("model " + id + " cannot classify: " + why.get());
    }
  }

  public Safeguards safeguards() {
    return content.safeguards();
  }

  public String recipeName() {
    return content.measuring().recipe().name();
  }

  /** The recipe's name, when it has a predictor of its own. */
  public String classifierName() {
    Named<Classifier> classifier = content.learning().classifier();
    return classifier != null ? classifier.name() : regresses() ? "ridge" : recipeName();
  }

  public List<Site> sites() {
    return content.measuring().sites();
  }

  public Windowing windowing() {
    return content.measuring().windowing();
  }

  /** In Hz. Slower signal lacks frequencies that the model uses. */
  public double lowestRate() {
    return content.measuring().recipe().settings().lowestRate();
  }

  public List<String> classes() {
    return content.classes();
  }

  public boolean needsBaseline() {
    return content.measuring().needsBaseline();
  }

  public int featureCount() {
    return featureCount;
  }

  /**
   * From one person's usable windows, which hold {@link #sites} in order, to their features.
   *
   * @param baseline that person's; may be null unless {@link #needsBaseline}
   * @throws InputException if the baseline has no whole window
   */
  public Function<Window, double[]> featureFunction(@Nullable Baseline baseline) {
    return content.measuring().featureFunction(baseline, content.fitted().extractor());
  }

  /**
   * Shape [classes], summing to 1. A model that {@link #regresses} gives its one estimate instead.
   *
   * @throws InputException unless there are {@link #featureCount} features, all finite
   */
  public double[] probabilities(double[] features) {
    if (features.length != featureCount) {
      throw new InputException(
          "model " + id + " takes " + featureCount + " features, got " + features.length);
    }
    for (double feature : features) {
      if (!Double.isFinite(feature)) {
        throw new InputException("model " + id + " takes finite features, got " + feature);
      }
    }
    double[] probabilities = safeguards().outputs(content.fitted(), features);
    for (double probability : probabilities) {
      if (!Double.isFinite(probability)) {
        throw new InputException("the features give model " + id + " no finite probability");
      }
    }
    return probabilities;
  }

  /** The class with the largest of these probabilities. */
  public String label(double[] probabilities) {
    return classes().get(mostProbable(probabilities));
  }

  /** The index of the largest; the first of equals. */
  public static int mostProbable(double[] probabilities) {
    int best = 0;
    for (int k = 1; k < probabilities.length; k++) {
      best = probabilities[k] > probabilities[best] ? k : best;
    }
    return best;
  }

  /**
   * The smoothed probabilities after one more window; empty for a model that does not smooth.
   *
   * @param before null for a session's first result
   * @param seconds where the window starts, from the session's first sample
   */
  public Optional<RunningMean> smoothed(
      @Nullable RunningMean before, double seconds, double[] probabilities) {
    double timeConstant = safeguards().smoothSeconds();
    return timeConstant == 0
        ? Optional.empty()
        : Optional.of(
            RunningMean.following(
                before, seconds, probabilities, timeConstant, windowing().hopSeconds()));
  }

  /** Whether it estimates a number, and so has no classes. */
  public boolean regresses() {
    return content.fitted().range() != null;
  }

  public boolean hasValence() {
    return !content.valences().isEmpty();
  }

  /** The classes' valences weighted by their probabilities, or the estimate's, from -1 to 1. */
  public OptionalDouble valence(double[] probabilities) {
    if (!hasValence()) {
      return OptionalDouble.empty();
    }
    TargetRange range = content.fitted().range();
    double[] weights = probabilities;
    if (range != null) {
      double share = (probabilities[0] - range.least()) / (range.most() - range.least());
      weights = new double[] {1 - share, share};
    }
    double sum = 0;
    for (int c = 0; c < weights.length; c++) {
      sum += weights[c] * content.valences().get(c);
    }
    return OptionalDouble.of(Math.max(-1, Math.min(1, sum)));
  }

  byte[] file() {
    return file;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Model model && id.equals(model.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }

  @Override
  public String toString() {
    return name() + " " + id;
  }
}

package org.affectstream.core.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What each classifier promises, whatever its method. */
@ParameterizedClass
@MethodSource("settings")
class EveryClassifierTest {
  private static final Examples TRAINING = SyntheticExamples.clusters(18, 6, 6, 3, 2, 1);
  private static final Examples UNSEEN = SyntheticExamples.clusters(30, 5, 6, 3, 2, 2);

  private final Classifier classifier;

  EveryClassifierTest(Classifier classifier) {
    this.classifier = classifier;
  }

  static Stream<Classifier> settings() {
    return Stream.concat(
        Classifiers.ALL.stream().map(ClassifierKind::defaults),
        Stream.of(
            new Discriminant(Discriminant.Form.LINEAR, 0),
            new Discriminant(Discriminant.Form.QUADRATIC, 0),
            new Discriminant(Discriminant.Form.DIAGONAL_QUADRATIC, 0),
            new Logistic(100, 1, false),
            new Svm(Svm.Kernel.LINEAR, 1, 1, 3),
            new Svm(Svm.Kernel.POLYNOMIAL, 1, 1, 2),
            new Neighbours(3, Distance.MAHALANOBIS, Neighbours.Weighting.INVERSE, 3),
            new Neighbours(3, Distance.SPEARMAN, Neighbours.Weighting.INVERSE_SQUARE, 3),
            new Mlp(25, Mlp.Activation.TANH, 0, 300, 50),
            new Mlp(25, Mlp.Activation.SIGMOID, 0, 300, 50)));
  }

  @Test
  void learnsSeparateClasses() {
    assertThat(SyntheticExamples.accuracy(fit(TRAINING), UNSEEN)).isGreaterThan(0.9);
  }

  @Test
  void givesTheSameBitsAfterJsonAndOnOtherThreads() throws IOException {
    ClassifierKind kind = Classifiers.kindOf(classifier);
    Predictor fitted = fit(TRAINING);
    Predictor read = Json.MAPPER.readValue(Json.line(fitted), kind.predictor());
    for (double[] row : UNSEEN.rows()) {
      assertThat(read.probabilities(row)).containsExactly(fitted.probabilities(row));
    }
    assertThat(Json.MAPPER.readValue(Json.line(classifier), classifier.getClass()))
        .isEqualTo(classifier);
    assertThat(IntStream.range(0, 2).parallel().mapToObj(i -> Json.line(fit(TRAINING))))
        .containsOnly(Json.line(fitted));
  }

  @Test
  void aClassWithNoExampleIsNeverPredicted() {
    for (int present = 1; present <= 2; present++) {
      int lowest = 3 - present;
      Predictor fitted =
          fit(
              TRAINING.subset(
                  IntStream.range(0, TRAINING.size())
                      .filter(i -> TRAINING.labels()[i] >= lowest)
                      .toArray()));
      assertSound(fitted, UNSEEN);
      assertThat(Arrays.copyOf(fitted.probabilities(UNSEEN.rows()[0]), lowest)).containsOnly(0.0);
    }
  }

  @Test
  void constantAndRepeatedFeaturesDoNoHarm() {
    UnaryOperator<double[]> padded =
        r -> new double[] {r[0], r[1], r[2], r[3], r[4], r[5], 0, r[0]};
    Predictor fitted = fit(TRAINING.map(padded));
    assertSound(fitted, UNSEEN.map(padded));
    assertThat(SyntheticExamples.accuracy(fitted, UNSEEN.map(padded))).isGreaterThan(0.85);
  }

  @Test
  void degenerateDataStillGivesProbabilities() {
    assertSound(fit(TRAINING.map(row -> new double[6])), UNSEEN);
    assertSound(fit(TRAINING.subset(new int[] {0, 6, 12})), UNSEEN);
    assertSound(
        fit(TRAINING.map(row -> new double[] {row[0]})), UNSEEN.map(row -> new double[] {row[0]}));
    assertSound(fit(TRAINING), UNSEEN.map(row -> Vectors.scaled(1e9, row)));
  }

  @Test
  void refusesTheWrongNumberOfFeatures() {
    Predictor fitted = fit(TRAINING);
    assertThatThrownBy(() -> fitted.probabilities(new double[5]))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("6 values, got 5");
  }

  @Test
  void refusesAFileWithAPartMissing() {
    ObjectNode whole = Json.MAPPER.valueToTree(fit(TRAINING));
    for (Map.Entry<String, JsonNode> part : whole.properties()) {
      if (part.getValue() instanceof ArrayNode) {
        ObjectNode damaged = whole.deepCopy().putNull(part.getKey());
        assertThatThrownBy(
                () -> Json.MAPPER.treeToValue(damaged, Classifiers.kindOf(classifier).predictor()))
            .isInstanceOf(JsonMappingException.class)
            .hasRootCauseInstanceOf(InputException.class);
      }
    }
  }

  private Predictor fit(Examples examples) {
    return classifier.fit(examples, 7, Feedback.NONE);
  }

  private static void assertSound(Predictor predictor, Examples examples) {
    for (double[] row : examples.rows()) {
      double[] probabilities = predictor.probabilities(row);
      assertThat(Arrays.stream(probabilities).allMatch(p -> p >= 0 && p <= 1)).isTrue();
      assertThat(Vectors.sum(probabilities)).isCloseTo(1, within(1e-12));
    }
  }
}

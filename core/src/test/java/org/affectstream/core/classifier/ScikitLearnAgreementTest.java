package org.affectstream.core.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Against the vectors that src/test/python/classifier_reference.py writes. */
class ScikitLearnAgreementTest {
  private record Data(double[][] rows, int[] labels, double[][] queries) {
    Examples examples() {
      int classes = Arrays.stream(labels).max().orElseThrow() + 1;
      return new Examples(rows, labels, IntStream.range(0, rows.length).toArray(), classes);
    }
  }

  private record Case(String set, String classifier, JsonNode settings, double[][] expected) {
    Predictor fit() {
      Classifier chosen =
          Json.MAPPER.convertValue(settings, Classifiers.named(classifier).defaults().getClass());
      return chosen.fit(
          data(set).examples(),
          1,
          message -> {
            throw new AssertionError(message);
          });
    }

    DynamicTest agrees(Function<Predictor, UnaryOperator<double[]>> output, double tolerance) {
      return DynamicTest.dynamicTest(
          classifier + " " + settings + " on " + set,
          () -> {
            UnaryOperator<double[]> actual = output.apply(fit());
            for (int q = 0; q < expected.length; q++) {
              assertThat(actual.apply(data(set).queries()[q]))
                  .containsExactly(expected[q], within(tolerance));
            }
          });
    }
  }

  private record Reference(
      Map<String, Data> sets,
      List<Case> probabilities,
      List<Case> svmDecisions,
      double[][] scaled,
      double[] anovaF,
      double[] anovaP,
      double[] information,
      double forestScore,
      double mlpScore) {}

  private static final Reference REFERENCE = read();

  @TestFactory
  Stream<DynamicTest> probabilitiesAgree() {
    return REFERENCE.probabilities().stream()
        .map(c -> c.agrees(p -> p::probabilities, c.classifier().equals("logistic") ? 1e-4 : 1e-7));
  }

  /** LIBSVM stops when its gradient is within 1e-3. */
  @TestFactory
  Stream<DynamicTest> svmDecisionsAgree() {
    return REFERENCE.svmDecisions().stream()
        .map(c -> c.agrees(p -> ((SvmPredictor) p)::decisions, 5e-3));
  }

  @Test
  void scalingAgrees() {
    Data data = data("uneven");
    assertThat(Scaler.fit(data.examples()).apply(data.queries()[0]))
        .containsExactly(REFERENCE.scaled()[0], within(1e-12));
  }

  @Test
  void anovaAndMutualInformationAgree() {
    Examples examples = data("uneven").examples();
    assertThat(Anova.of(examples).f()).containsExactly(REFERENCE.anovaF(), within(1e-10));
    assertThat(Anova.of(examples).p()).containsExactly(REFERENCE.anovaP(), within(1e-10));
    assertThat(MutualInformation.of(examples))
        .containsExactly(REFERENCE.information(), within(1e-10));
  }

  @Test
  void theForestScoresWithinThreePoints() {
    assertThat(ringScore(Forest.DEFAULTS)).isCloseTo(REFERENCE.forestScore(), within(0.03));
  }

  @Test
  void theNetworkScoresWithinThreePoints() {
    assertThat(ringScore(Mlp.DEFAULTS)).isCloseTo(REFERENCE.mlpScore(), within(0.03));
  }

  private static double ringScore(Classifier classifier) {
    return IntStream.range(0, 3)
        .mapToObj(seed -> classifier.fit(SyntheticExamples.rings(600, 0), seed, Feedback.NONE))
        .mapToDouble(
            fitted -> SyntheticExamples.accuracy(fitted, SyntheticExamples.rings(3000, 600)))
        .average()
        .orElseThrow();
  }

  private static Data data(String name) {
    return Objects.requireNonNull(REFERENCE.sets().get(name));
  }

  private static Reference read() {
    try (InputStream in =
        ScikitLearnAgreementTest.class.getResourceAsStream("/reference/classifiers.json")) {
      return Json.MAPPER.readValue(in, Reference.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

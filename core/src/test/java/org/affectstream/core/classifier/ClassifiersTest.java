package org.affectstream.core.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.junit.jupiter.api.Test;

class ClassifiersTest {
  private final List<String> warnings = new ArrayList<>();

  @Test
  void anUnknownNameListsTheValidOnes() {
    assertThat(Classifiers.named(" KNN").defaults()).isEqualTo(Neighbours.DEFAULTS);
    assertThatThrownBy(() -> Classifiers.named("xgboost"))
        .hasMessageContainingAll("xgboost", "lda", "naive-bayes", "forest");
  }

  @Test
  void aSettingOutOfRangeIsNamed() {
    assertThatThrownBy(() -> new Discriminant(Discriminant.Form.LINEAR, 1.5))
        .isInstanceOf(InputException.class)
        .hasMessage("lda: shrinkage must be from 0 to 1, got 1.5");
    assertThatThrownBy(() -> new Logistic(Double.NaN, 0, true)).hasMessageContaining("logistic: c");
  }

  @Test
  void sharingWorkInASearchChangesNoAnswer() {
    Examples examples = SyntheticExamples.clusters(12, 8, 6, 3, 0.5, 1);
    double[][] rows = SyntheticExamples.clusters(3, 2, 6, 3, 0.5, 2).rows();
    for (Classifier classifier :
        List.of(
            Discriminant.DEFAULTS,
            new Logistic(1, 0.5, false),
            Neighbours.DEFAULTS,
            Forest.DEFAULTS)) {
      List<Classifier> candidates = classifier.candidates(1);
      List<double[][]> shared =
          classifier.predictEach(candidates, examples, rows, 1, warnings::add);
      assertThat(candidates).doesNotHaveDuplicates().hasSameSizeAs(shared);
      for (int c = 0; c < candidates.size(); c++) {
        Predictor alone = candidates.get(c).fit(examples, 1, warnings::add);
        for (int r = 0; r < rows.length; r++) {
          assertThat(shared.get(c)[r]).containsExactly(alone.probabilities(rows[r]), within(1e-3));
        }
      }
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSmallClassCountsAsMuchAsALargeOne() {
    Examples even = SyntheticExamples.clusters(200, 6, 2, 2, 0.5, 1);
    Examples uneven =
        even.subset(
            IntStream.range(0, even.size())
                .filter(i -> even.labels()[i] == 0 || even.trials()[i] % 10 == 1)
                .toArray());
    Examples unseen = SyntheticExamples.clusters(100, 6, 2, 2, 0.5, 2);
    for (Classifier classifier :
        List.of(
            Discriminant.DEFAULTS,
            NaiveBayes.DEFAULTS,
            Logistic.DEFAULTS,
            Svm.DEFAULTS,
            Mlp.DEFAULTS,
            new Forest(50, 3),
            new Neighbours(50, Distance.EUCLIDEAN, Neighbours.Weighting.EQUAL, 3))) {
      Predictor fitted = classifier.fit(uneven, 1, Feedback.NONE);
      double calledSmall =
          Arrays.stream(unseen.rows())
              .mapToInt(row -> SyntheticExamples.highest(fitted.probabilities(row)))
              .average()
              .orElseThrow();
      assertThat(calledSmall).as("%s", classifier).isBetween(0.38, 0.62);
    }
  }

  @Test
  void svmCalibrationIsNotFooledByATrialsOwnSignature() {
    Examples signatures = SyntheticExamples.clusters(60, 1, 20, 2, 0, 1);
    Examples repeated = signatures.subset(IntStream.range(0, 300).map(i -> i / 5).toArray());
    Examples asIfIndependent =
        new Examples(repeated.rows(), repeated.labels(), IntStream.range(0, 300).toArray(), 2);
    Svm svm = new Svm(Svm.Kernel.GAUSSIAN, 100, 1, 3);
    assertThat(confidence(svm.fit(repeated, 1, Feedback.NONE))).isLessThan(0.62);
    assertThat(confidence(svm.fit(asIfIndependent, 1, Feedback.NONE))).isGreaterThan(0.8);
  }

  @Test
  void innerSplitsKeepTrialsWhole() {
    List<TrialSplit> splits = TrialSplit.folds(SyntheticExamples.clusters(14, 4, 2, 2, 0, 1), 3, 5);
    assertThat(splits).hasSize(3);
    for (TrialSplit split : splits) {
      assertThat(split.fitted().trials()).doesNotContain(split.heldOut().trials());
      assertThat(split.heldOut().classSizes()).doesNotContain(0);
    }
  }

  @Test
  void aSingularCovarianceIsNamed() {
    Examples examples =
        SyntheticExamples.clusters(8, 5, 2, 2, 1, 1)
            .map(r -> new double[] {r[0], r[1], r[0] + r[1]});
    Discriminant.DEFAULTS.fit(examples, 1, warnings::add);
    assertThat(warnings).isEmpty();
    new Discriminant(Discriminant.Form.LINEAR, 0).fit(examples, 1, warnings::add);
    assertThat(warnings).singleElement().asString().contains("singular");
  }

  @Test
  void fitsThatDoNotConvergeAreNamed() {
    Examples noise = SyntheticExamples.clusters(20, 5, 4, 2, 0, 1);
    Predictor svm = new Svm(Svm.Kernel.LINEAR, 1e6, 1, 3).fit(noise, 1, warnings::add);
    assertThat(Vectors.sum(svm.probabilities(noise.rows()[0]))).isCloseTo(1, within(1e-12));
    new Mlp(10, Mlp.Activation.RELU, 0, 1, 50).fit(noise, 1, warnings::add);
    assertThat(warnings)
        .anyMatch(w -> w.matches("svm: .* did not converge.*"))
        .anyMatch(w -> w.startsWith("mlp: still improving"));
  }

  @Test
  void bothLogisticSolversReachTheSameMinimum() {
    LogisticLoss loss =
        new LogisticLoss(SyntheticExamples.clusters(20, 10, 40, 2, 0.1, 1), 1, true);
    ElasticNet penalty = new ElasticNet(0.01, 0.001, 40);
    double[] newton = new ProximalNewton(loss).minimise(penalty, 1e-8).at();
    assertThat(new OrthantLbfgs(loss).minimise(penalty, 1e-8).at())
        .containsExactly(newton, within(1e-5));
    assertThat(newton).contains(0.0);
  }

  @Test
  void linearWeightsPointAtTheirClassesFeatures() {
    Examples examples = SyntheticExamples.clusters(30, 10, 3, 3, 1, 1);
    for (Classifier linear :
        List.of(Discriminant.DEFAULTS, Logistic.DEFAULTS, new Svm(Svm.Kernel.LINEAR, 1, 1, 3))) {
      double[][] weights = linear.fit(examples, 1, Feedback.NONE).linearWeights().orElseThrow();
      assertThat(Arrays.stream(weights).map(SyntheticExamples::highest)).containsExactly(0, 1, 2);
    }
  }

  @Test
  void aTreeThatLoopsIsRefused() {
    assertThatThrownBy(
            () ->
                new Tree(
                    new int[] {0, -1}, new double[2], new int[] {0, 0}, new double[][] {{1, 0}}))
        .isInstanceOf(InputException.class);
  }

  private static double confidence(Predictor predictor) {
    return Arrays.stream(SyntheticExamples.clusters(200, 1, 20, 2, 0, 2).rows())
        .mapToDouble(row -> 0.5 + Math.abs(predictor.probabilities(row)[0] - 0.5))
        .average()
        .orElseThrow();
  }
}

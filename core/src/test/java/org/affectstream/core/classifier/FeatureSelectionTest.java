package org.affectstream.core.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FeatureSelectionTest {
  /** Columns: constant, noise, shifted by class, wider in one class, the label itself. */
  private static Examples examples() {
    Random random = new Random(3);
    int[] labels = IntStream.range(0, 400).map(i -> i % 2).toArray();
    double[][] rows =
        Arrays.stream(labels)
            .mapToObj(
                k ->
                    new double[] {
                      0.1,
                      random.nextGaussian(),
                      random.nextGaussian() + k,
                      random.nextGaussian() * (1 + 5 * k),
                      k
                    })
            .toArray(double[][]::new);
    return new Examples(rows, labels, labels, 2);
  }

  @Test
  void anovaSeesMeansAndMutualInformationSeesSpreadsToo() {
    assertThat(FeatureSelection.byAnova(2).choose(examples())).containsExactly(2, 4);
    assertThat(FeatureSelection.byAnovaBelow(0.001).choose(examples())).containsExactly(2, 4);
    assertThat(FeatureSelection.byMutualInformation(3).choose(examples())).containsExactly(2, 3, 4);
    assertThat(MutualInformation.of(examples())[4]).isCloseTo(Math.log(2), within(0.01));
  }

  @Test
  void askingForMoreThanThereAreKeepsAll() {
    assertThat(FeatureSelection.byMutualInformation(96).choose(examples()))
        .isEqualTo(FeatureSelection.NONE.choose(examples()))
        .hasSize(5);
  }

  @Test
  void whenNonePassesTheBestIsKeptWithAWarning() {
    List<String> warnings = new ArrayList<>();
    Examples noise = examples().map(row -> Arrays.copyOf(row, 2));
    assertThat(FeatureSelection.byAnovaBelow(1e-6).choose(noise, warnings::add)).containsExactly(1);
    assertThat(warnings).singleElement().asString().contains("the best one is kept");
  }

  @Test
  void aFeatureThatWasConstantIsScaledToZeroWhateverItBecomes() {
    assertThat(Scaler.fit(examples()).apply(new double[] {1e6, 0, 0, 0, 1}))
        .startsWith(0.0)
        .endsWith(1.0);
  }
}

package org.affectstream.core.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;

class FbcspTest {
  private static final FitContext TWO_CLASSES =
      new FitContext(Site.HEADSET, List.of("a", "b"), 1, Feedback.NONE);

  @Test
  void keepsAllComponentsOfEightSitesAndFourFromEachEndOfMore() {
    assertThat(featureCount(new PlantedStudy())).isEqualTo(96);
    List<Site> ten = Site.listOf("Fp1", "Fp2", "F3", "F4", "C3", "C4", "P3", "P4", "O1", "O2");
    assertThat(featureCount(new PlantedStudy().sites(ten))).isEqualTo(96);
    assertThat(featureCount(new PlantedStudy().sites(ten.subList(0, 3)))).isEqualTo(36);
  }

  @Test
  void setsEachOfThreeClassesAgainstTheRest() {
    assertThat(featureCount(new PlantedStudy().classes("a", "b", "c"))).isEqualTo(3 * 96);
  }

  private static int featureCount(PlantedStudy study) {
    Measured measured = Measured.of(Fbcsp.DEFAULTS, study.people(1).trials(2, 4).build());
    return measured.fit().features(measured.examples().rows()[0]).length;
  }

  @Test
  void averageReferenceGivesFiniteFiltersAndFeatures() {
    assertFinite(256, 128);
  }

  @Test
  void fewerSamplesThanChannelsGiveFiniteFiltersAndFeatures() {
    assertFinite(6, 128);
  }

  private static void assertFinite(int length, double rate) {
    Random random = new Random(1);
    double[][] rows = new double[6][];
    Arrays.setAll(rows, i -> Fbcsp.DEFAULTS.measure(averageReferenced(random, length, rate)));
    int[] labels = {0, 1, 0, 1, 0, 1};
    UnaryOperator<double[]> whitening = Fbcsp.DEFAULTS.calibration(List.of(rows), Site.HEADSET);
    Examples plain = new Examples(rows, labels, labels, 2);
    for (Examples examples : List.of(plain, plain.map(whitening))) {
      var fitted = (SpatialFilters) Fbcsp.DEFAULTS.fit(examples, TWO_CLASSES).extractor();
      assertThat(
              fitted.groups().stream()
                  .flatMap(group -> Arrays.stream(group.filters()))
                  .flatMapToDouble(Arrays::stream))
          .allMatch(Double::isFinite);
      assertThat(Arrays.stream(fitted.features(examples.rows()[0]))).allMatch(Double::isFinite);
    }
  }

  private static Window averageReferenced(Random random, int length, double rate) {
    double[][] signal = new double[8][];
    Arrays.setAll(signal, c -> random.doubles(length, -20, 20).toArray());
    double[] mean = Matrices.mean(List.of(signal));
    for (double[] channel : signal) {
      Matrices.addScaled(channel, -1, mean);
    }
    return Window.of(rate, Site.HEADSET, signal);
  }

  @Test
  void leavesOutTheBandsThatTheRateCannotHoldAndSaysSo() {
    List<String> warnings = new ArrayList<>();
    Recipe slow = Fbcsp.DEFAULTS.forRate(64, warnings::add);
    assertThat(slow.lowestRate()).isEqualTo(59);
    assertThat(warnings).singleElement().asString().contains("28.5-32.5 Hz", "67 Hz");
    assertThatThrownBy(() -> Fbcsp.DEFAULTS.forRate(8, Feedback.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at least 11 Hz");
  }
}

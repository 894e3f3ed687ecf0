package org.affectstream.core.audience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Json;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.Waves;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Against NumPy and SciPy, through the vectors of audience_reference.py. */
class AudienceReferenceTest {
  private static JsonNode reference;

  @BeforeAll
  static void read() throws IOException {
    reference =
        Json.MAPPER.readTree(
            AudienceReferenceTest.class.getResourceAsStream("/reference/audience.json"));
  }

  @Test
  void intervalsAndPairedDifferencesAreSciPys() {
    double[][] values = at("/scenes/values", double[][].class);
    Map<String, Map<String, Double>> scenes = new LinkedHashMap<>();
    for (int s = 0; s < values.length; s++) {
      Estimate estimate = Estimate.of(values[s]);
      assertThat(new double[] {estimate.mean(), estimate.low(), estimate.high()})
          .containsExactly(at("/scenes/intervals/" + s, double[].class), within(1e-7));
      Map<String, Double> people = new LinkedHashMap<>();
      Arrays.stream(values[s]).forEach(value -> people.put("p" + people.size(), value));
      scenes.put("s" + s, people);
    }
    List<Difference> differences = Difference.among(Measure.VALENCE, scenes);
    for (int d = 0; d < 3; d++) {
      Estimate found = differences.get(d).estimate();
      assertThat(new double[] {found.mean(), found.low(), found.high(), differences.get(d).p()})
          .containsExactly(at("/scenes/differences/" + d, double[].class), within(1e-7));
    }
    assertThat(differences)
        .extracting(each -> each.scene() + each.minus() + each.estimate().excludesZero())
        .containsExactly("s1s0false", "s2s0true", "s2s1true");
  }

  @Test
  void onePersonGivesNoIntervalAndNoDifference() {
    assertThat(Estimate.of(new double[] {0.3})).isEqualTo(new Estimate(0.3, null, null, 1));
    assertThat(
            Difference.among(
                Measure.VALENCE, Map.of("a", Map.of("p", 1.0), "b", Map.of("p", 2.0, "q", 1.0))))
        .isEmpty();
  }

  @Test
  void changesFromRestAreNumPys() {
    List<BandEnergies> windows = new ArrayList<>();
    for (double[][] power : at("/bands/power", double[][][].class)) {
      windows.add(new BandEnergies(power, new ArrayList<>(Collections.nCopies(6, Quality.GOOD))));
    }
    windows.get(7).quality().set(2, Quality.LEAD_OFF);
    RestingBands rest =
        new RestingBands(
            Waves.layout(128, Site.listOf("Fp1", "Fp2", "F3", "F4", "O1", "O2")),
            windows.subList(0, 6));
    for (int w = 0; w < 2; w++) {
      assertThat(rest.power(windows.get(6 + w)))
          .containsExactly(at("/bands/decibels/" + w, double[].class), within(1e-12));
      assertThat(rest.asymmetry(windows.get(6 + w)))
          .isCloseTo(at("/bands/asymmetry/" + w, Double.class), within(1e-12));
    }
    BandEnergies drowned =
        new BandEnergies(windows.get(6).power(), Collections.nCopies(6, Quality.MUSCLE));
    assertThat(rest.asymmetry(drowned)).isNaN();
    assertThat(rest.power(drowned)[0]).isNaN();
  }

  @Test
  void plantedSynchronyIsNumPys() {
    double[][][][] signal = at("/synchrony/signal", double[][][][].class);
    CorrelatedComponent component = new CorrelatedComponent(3);
    for (double[][][] person : signal) {
      for (int s = 0; s < 3; s++) {
        component.add(s, person[s]);
      }
    }
    double[] weights = component.weights().orElseThrow();
    assertThat(weights).containsExactly(at("/synchrony/weights", double[].class), within(1e-10));

    List<float[][]> people = new ArrayList<>();
    for (double[][][] person : signal) {
      people.add(
          Arrays.stream(person, 3, 6)
              .map(stretch -> Synchrony.spectrum(Matrices.mix(weights, stretch)))
              .toArray(float[][]::new));
    }
    people.get(0)[2] = null;
    Synchrony found = Synchrony.of(people, at("/synchrony/shifts", int[][].class));
    assertThat(found.mean()).isCloseTo(at("/synchrony/mean", Double.class), within(1e-6));
    assertThat(found.byPerson())
        .containsExactly(at("/synchrony/byPerson", double[].class), within(1e-6));
    assertThat(found.shifted())
        .containsExactly(at("/synchrony/shifted", double[].class), within(1e-6));
    assertThat(Synchrony.of(people, 1).p()).isLessThan(0.005);
  }

  private static <T> T at(String path, Class<T> type) {
    return Json.MAPPER.convertValue(reference.at(path), type);
  }
}

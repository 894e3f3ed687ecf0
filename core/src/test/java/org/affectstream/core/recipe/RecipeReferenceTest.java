package org.affectstream.core.recipe;

import static org.affectstream.core.testing.RecipesReference.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.testing.RecipesReference;
import org.junit.jupiter.api.Test;

/** Whole recipes, from samples to features, against the same steps in SciPy. */
class RecipeReferenceTest {
  private static final List<Site> SITES = Site.listOf("F3", "C3", "F4", "C4");
  private static final FitContext CONTEXT =
      new FitContext(SITES, List.of("even", "odd"), 1, Feedback.NONE);
  private static final double TOP_HZ = 12.5;

  private static double[][] signal(int window) {
    return RecipesReference.matrix(RecipesReference.get("windows").get(window));
  }

  private static Examples alternating(double[][] rows) {
    int[] labels = IntStream.range(0, rows.length).map(i -> i % 2).toArray();
    return new Examples(rows, labels, labels, 2);
  }

  private static double[][] measured(Recipe recipe) {
    return IntStream.range(0, 4)
        .mapToObj(w -> recipe.measure(Window.of(128, SITES, signal(w))))
        .toArray(double[][]::new);
  }

  @Test
  void bandCovariancesAndCspMatch() {
    Recipe recipe = new Fbcsp(Bank.NARROW, TOP_HZ, 4, 0.001);
    double[][] rows = measured(recipe);
    assertClose(rows[0], RecipesReference.get("covariances"), 1e-8);
    Extractor csp = recipe.fit(alternating(rows), CONTEXT).extractor();
    assertClose(csp.features(rows[0]), RecipesReference.get("csp"), 1e-8);
  }

  @Test
  void aspMatches() {
    Recipe recipe = new Asp(Bank.NARROW, TOP_HZ, 16, 0, 0.001);
    double[][] rows = measured(recipe);
    Extractor asp = recipe.fit(alternating(rows), CONTEXT).extractor();
    double[] difference = asp.features(rows[0]);
    Matrices.addScaled(difference, -1, asp.features(rows[1]));
    assertClose(difference, RecipesReference.get("asp"), 1e-8);
  }

  @Test
  void calibratedTangentMatches() {
    Recipe recipe = new Tangent(Bank.NARROW, TOP_HZ, 0.001);
    double[][] rows = measured(recipe);
    double[] features = recipe.calibration(List.of(rows).subList(1, 4), SITES).apply(rows[0]);
    assertClose(features, RecipesReference.get("tangent"), 1e-8);
  }

  @Test
  void waveletRatiosComeCloseToResamplingAndFilteringInTheTimeDomain() {
    double[][] joined = new double[4][];
    Arrays.setAll(
        joined,
        c -> Stream.of(signal(0)[c], signal(2)[c]).flatMapToDouble(Arrays::stream).toArray());
    double[] ratios = WaveletAsymmetry.DEFAULTS.measure(Window.of(128, SITES, joined));
    assertClose(ratios, RecipesReference.get("waveletRatios"), 0.03);
  }

  @Test
  void recursiveFisherDirectionsMatchDeflatingTheData() {
    JsonNode expected = RecipesReference.get("fisher");
    Examples examples = alternating(RecipesReference.matrix(expected.get("rows")));
    assertClose(FisherProjection.fit(examples, 3).directions(), expected.get("directions"), 1e-8);
  }

  @Test
  void fisherIgnoresAConstantInputAndStopsWhenNothingIsLeft() {
    Examples examples = alternating(new double[][] {{1, 7}, {3, 7}, {0, 7}, {4, 7}});
    double[][] directions = FisherProjection.fit(examples, 4).directions();
    assertThat(directions.length).isEqualTo(1);
    assertThat(directions[0][0]).isPositive();
    assertThat(directions[0][1]).isZero();
  }
}

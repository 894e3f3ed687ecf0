package org.affectstream.core.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.classifier.Predictor;
import org.affectstream.core.classifier.Scaler;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every recipe built on band power must do, on simulated studies with a known answer. */
class RecipesTest {
  private static final Site PLANTED_SITE = Site.of("F3");
  private static final Band PLANTED_BAND = Band.of(9, 12);
  private static final List<Site> SITES = Site.listOf("Fp1", "Fp2", "F3", "F4", "Cz", "O1", "O2");

  static Stream<String> recipes() {
    return Recipes.names().stream().filter(name -> !name.equals("fghanet"));
  }

  private static PlantedStudy study() {
    return new PlantedStudy().sites(SITES).people(4).trials(4, 12).baselineSeconds(24);
  }

  private static Study planted() {
    return study().trials(8, 12).plant("positive", PLANTED_BAND, 8, PLANTED_SITE.name()).build();
  }

  private static Predictor classify(RecipeKind kind, Examples standardised) {
    return Objects.requireNonNull(kind.classifierSettings()).fit(standardised, 1, Feedback.NONE);
  }

  /** Trains on the first half of the people, tests on the second, and the other way round. */
  private static double heldOutAccuracy(RecipeKind kind, Study study) {
    Measured all = Measured.of(kind.defaults(), study);
    int size = all.examples().size();
    int right = 0;
    for (int half = 0; half < 2; half++) {
      Examples train = all.examples().subset(half(size, half));
      Examples test = all.examples().subset(half(size, 1 - half));
      Extractor extractor = all.fit(train);
      Examples features = train.map(extractor::features);
      Scaler scaler = Scaler.fit(features);
      Predictor predictor = classify(kind, features.map(scaler::apply));
      for (int i = 0; i < test.size(); i++) {
        double[] chances =
            predictor.probabilities(scaler.apply(extractor.features(test.rows()[i])));
        right += Matrices.peak(chances) == test.labels()[i] ? 1 : 0;
      }
    }
    return (double) right / size;
  }

  private static int[] half(int size, int which) {
    return IntStream.range(which * size / 2, (which + 1) * size / 2).toArray();
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void findsAPlantedEffectInOtherPeople(String name) {
    assertThat(heldOutAccuracy(Recipes.named(name), planted())).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void tellsThreeClassesApart(String name) {
    Study study =
        study()
            .classes("calm", "left", "right")
            .plant("left", PLANTED_BAND, 8, "F3")
            .plant("right", PLANTED_BAND, 8, "Fp2")
            .build();
    assertThat(heldOutAccuracy(Recipes.named(name), study)).isGreaterThan(0.7);
  }

  /** 192 trials: a standard error of at most 0.036. */
  @ParameterizedTest
  @MethodSource("recipes")
  void scoresAtChanceOnRandomLabels(String name) {
    Study study = study().trials(24, 6).randomLabels().build();
    assertThat(heldOutAccuracy(Recipes.named(name), study)).isBetween(0.4, 0.6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fbcsp", "asp", "pca"})
  void firstPatternPointsAtThePlantedSiteAndBand(String name) {
    Measured measured = Measured.of(Recipes.named(name).defaults(), planted());
    var patterns =
        (Figure.ScalpMaps) measured.fit().figures(measured.sites(), measured.classes()).get(0);
    Figure.Head head = patterns.heads().get(0);
    assertThat(head.label()).containsAnyOf("8.5-12.5 Hz", "8-12 Hz").endsWith("in positive");
    assertThat(head.values()[head.sites().indexOf(PLANTED_SITE)]).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tangent",
        "band-power",
        "alpha-asymmetry",
        "frontal-asymmetry",
        "wavelet-asymmetry"
      })
  void highestWeightPointsAtThePlantedSiteAndBand(String name) {
    RecipeKind kind = Recipes.named(name);
    Measured measured = Measured.of(kind.defaults(), planted());
    Extractor extractor = measured.fit();
    Examples features = measured.examples().map(extractor::features);
    double[] weights =
        classify(kind, features.map(Scaler.fit(features)::apply)).linearWeights().orElseThrow()[1];
    // Only positive weights: with relative energies, more of one band is less of all the others.
    int largest = Matrices.peak(Arrays.stream(weights).map(w -> Math.max(0, w)).toArray());
    Feature feature = extractor.describe(measured.sites(), measured.classes()).get(largest);
    assertThat(weights[largest]).isPositive();
    assertThat(feature.raisedBy()).containsExactly(PLANTED_SITE);
    Band band = Objects.requireNonNull(feature.band());
    assertThat(10.5).isBetween(band.lowHz(), band.highHz());
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void survivesJsonBitForBitAndDescribesEachFeature(String name) throws IOException {
    RecipeKind kind = Recipes.named(name);
    Measured measured =
        Measured.of(kind.defaults(), study().people(1).classes("a", "b", "c").build());
    Extractor fitted = measured.fit();
    double[] row = measured.examples().rows()[0];
    assertThat(Json.MAPPER.readValue(Json.line(kind.defaults()), kind.defaults().getClass()))
        .isEqualTo(kind.defaults());
    assertThat(Json.MAPPER.readValue(Json.line(fitted), kind.extractor()).features(row))
        .containsExactly(fitted.features(row));
    assertThat(fitted.describe(measured.sites(), measured.classes()))
        .extracting(Feature::name)
        .hasSize(fitted.features(row).length)
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void calibrationCancelsAPersonsGainAndIsTheSameLiveAsInTraining(String name) {
    Recipe recipe = Recipes.named(name).defaults();
    Measured measured = Measured.of(recipe, study().people(1).build());
    Extractor extractor = measured.fit();
    List<double[]> plain = measure(recipe, sines(128, 1, measured.sites()));
    List<double[]> louder = measure(recipe, sines(128, 5, measured.sites()));
    double[] trained =
        extractor.features(recipe.calibration(plain, measured.sites()).apply(plain.get(0)));
    assertThat(recipe.calibratedFeatures(extractor, louder, measured.sites()).apply(louder.get(0)))
        .containsExactly(trained, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tangent", "band-power", "frontal-asymmetry", "wavelet-asymmetry"})
  void measuresTheSameSignalAlikeAtAnyRate(String name) {
    Recipe recipe = Recipes.named(name).defaults();
    List<Site> sites = recipe.sitesUsed(SITES);
    assertThat(measure(recipe, sines(250, 1, sites)).get(0))
        .containsExactly(measure(recipe, sines(512, 1, sites)).get(0), within(0.1));
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void staysFiniteOnSilenceOnePairASlowRateAndTheShortestWindow(String name) {
    List<String> warnings = new ArrayList<>();
    Recipe recipe = Recipes.named(name).defaults().forRate(40, warnings::add);
    assertThat(recipe.lowestRate()).isLessThanOrEqualTo(40);
    assertThat(warnings).hasSize(name.equals("alpha-asymmetry") ? 0 : 1);
    List<Site> sites = Site.listOf("Fp1", "Fp2");
    double[] silence = recipe.measure(Window.of(40, sites, new double[2][10]));
    int[] labels = {0, 1};
    Examples examples = new Examples(new double[][] {silence, silence}, labels, labels, 2);
    Extractor extractor = new Measured(recipe, sites, List.of("a", "b"), examples).fit();
    double[] features =
        recipe.calibratedFeatures(extractor, List.of(silence), sites).apply(silence);
    assertThat(Arrays.stream(features)).isNotEmpty().allMatch(Double::isFinite);
  }

  @Test
  void differenceSignalsCancelWhatBothSidesShare() {
    Recipe recipe = new BandPower(Bank.ALPHA, 50, BandPower.Signals.DIFFERENCES);
    List<Site> sites = recipe.sitesUsed(Site.listOf("Fp1", "Fp2", "Cz"));
    double[][] signal = new double[2][256];
    Arrays.setAll(signal[0], i -> 50 * Math.sin(2 * Math.PI * 10 * i / 128));
    Arrays.setAll(signal[1], i -> 54 * Math.sin(2 * Math.PI * 10 * i / 128));
    assertThat(recipe.measure(Window.of(128, sites, signal)))
        .containsExactly(new double[] {Math.log(4 * 4 / 2.0)}, within(0.03));
  }

  @Test
  void refusalsNameWhatWouldDo() {
    List<Site> midline = Site.listOf("Fz", "Cz", "C3");
    assertThatThrownBy(() -> Recipes.named("csp")).hasMessageContaining("fbcsp, tangent");
    assertThatThrownBy(() -> Asp.DEFAULTS.sitesUsed(midline))
        .hasMessageContainingAll("a left site and its mirror", "Fz,Cz,C3");
    assertThatThrownBy(() -> FrontalAsymmetry.DEFAULTS.sitesUsed(midline))
        .hasMessageContaining("Fp1/Fp2, F7/F8, F3/F4, FT7/FT8, FC3/FC4");
    assertThatThrownBy(() -> new Fbcsp(Bank.NARROW, 3, 4, 0.001))
        .isInstanceOf(InputException.class)
        .hasMessage("top-hz must be from 4.5 to 50, got 3");
  }

  private static List<double[]> measure(Recipe recipe, Window signal) {
    return signal.cut(recipe.defaultWindowing()).stream().map(recipe::measure).toList();
  }

  /** 12 s of the same 96 sines a site, whatever the rate. */
  private static Window sines(int rate, double gain, List<Site> sites) {
    Random random = new Random(1);
    double[][] signal = new double[sites.size()][12 * rate];
    for (double[] channel : signal) {
      for (int wave = 0; wave < 96; wave++) {
        double step = 2 * Math.PI * (0.5 + (wave + random.nextDouble()) * 0.5) / rate;
        double phase = 2 * Math.PI * random.nextDouble();
        for (int i = 0; i < channel.length; i++) {
          channel[i] += gain * Math.sin(step * i + phase);
        }
      }
    }
    return Window.of(rate, sites, signal);
  }
}

package org.affectstream.core.recipe.fghanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.recipe.Extractor;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.recipe.RecipeFit;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The recipe as its callers see it. */
class FgHaNetTest {
  private static final Band PLANTED = Band.of(20, 22);
  private static final FgHaNet BRIEF =
      new FgHaNet(
          4,
          BandRange.parse("12-30"),
          new Schedule(Stages.ALL, 15, true, LearningRates.QUICK, 0.05),
          null);

  /** The classes differ only in the side on which one 2 Hz band is raised. */
  private static Measured leftAgainstRight(int people) {
    return Measured.of(
        new PlantedStudy()
            .rate(200)
            .people(people)
            .plant("negative", PLANTED, 5, "C3")
            .plant("positive", PLANTED, 5, "C4")
            .build());
  }

  @Test
  void theDefaultsFindAnEffectInOneBandInPeopleNotTrainedOn() {
    assertThat(leftAgainstRight(3).logoAccuracy(FgHaNet.DEFAULTS)).isGreaterThan(0.9);
  }

  @Test
  @Tag("long")
  void theDefaultsAreAtChanceOnRandomLabels() {
    Study hopeless = new PlantedStudy().rate(200).people(4).trials(16, 2).randomLabels().build();
    // 128 trials: chance has a standard deviation of at most 0.045.
    assertThat(Measured.of(hopeless).logoAccuracy(FgHaNet.DEFAULTS)).isBetween(0.38, 0.62);
  }

  @Test
  void theFiguresPointAtThePlantedBandAndSites() {
    Measured data = leftAgainstRight(3);
    List<Figure> figures = data.fit(BRIEF).extractor().figures(data.sites(), data.classes());

    List<List<String>> leads = figure(figures, Figure.Table.class, "Bands and sites").rows();
    assertThat(leads.subList(0, 2))
        .map(row -> row.get(0) + " " + row.get(1) + " " + row.get(2) + " " + row.get(3).charAt(0))
        .containsExactlyInAnyOrder("negative 20-22 Hz C3 +", "negative 20-22 Hz C4 -");

    Figure.Curve shares = figure(figures, Figure.Lines.class, "Each band's share").curves().get(0);
    assertThat(shares.x()[Matrices.peak(shares.y())]).isBetween(19.0, 23.0);
    assertThat(Arrays.stream(shares.y()).sum()).isCloseTo(100, within(1e-6));

    for (String branch : List.of("original", "mirror")) {
      Figure.Head best =
          figure(figures, Figure.ScalpMaps.class, "Spatial filters, " + branch).heads().get(0);
      assertThat(best.sites().get(Matrices.peak(best.values())).name()).isIn("C3", "C4");
    }
    assertThat(figures)
        .map(Figure::title)
        .contains("Loss in stage 2", "Temporal filters before training", "Bands with negative w");
  }

  @Test
  void aMirrorBranchFilterIsDrawnAtTheSiteThatItReads() {
    Measured data =
        Measured.of(
            new PlantedStudy().rate(200).people(2).plant("positive", PLANTED, 8, "O1").build());
    List<Figure> figures = data.fit(BRIEF).extractor().figures(data.sites(), data.classes());
    Figure.Head best =
        figure(figures, Figure.ScalpMaps.class, "Spatial filters, mirror").heads().get(0);
    assertThat(best.sites().get(Matrices.peak(best.values())).name()).isEqualTo("O1");
  }

  @Test
  void dispersityDominanceAndNegativeWFollowTheirDefinitions() {
    Measured data = leftAgainstRight(1);
    FgHaNetExtractor trained = (FgHaNetExtractor) data.fit(BRIEF).extractor();
    List<Figure> figures = trained.figures(data.sites(), data.classes());

    double left = plainDispersity(trained.body().first(), data, Site.Side.LEFT);
    double right = plainDispersity(trained.body().first(), data, Site.Side.RIGHT);
    List<String> row = figure(figures, Figure.Table.class, "Dispersity").rows().get(1);
    assertThat(row.subList(1, 4).stream().mapToDouble(Double::parseDouble).toArray())
        .containsExactly(new double[] {left, right, left / right}, within(0.006));
    assertThat(row).startsWith("positive").endsWith(left > right ? "left" : "right");

    double[] w = trained.body().w();
    Arrays.fill(w, 0.5);
    w[4] = -2;
    w[8] = -1;
    assertThat(
            figure(trained.figures(data.sites(), data.classes()), Figure.Table.class, "Bands with")
                .rows())
        .containsExactly(List.of("14-16 Hz", "-0.125", "1 of 4"));
  }

  /** For the second class. */
  private static double plainDispersity(Branch branch, Measured data, Site.Side side) {
    float[][][] signal = Views.of(data.examples().rows(), data.sites().size());
    double[] energies = new double[branch.gain().length];
    for (int n = 0; n < signal.length; n++) {
      for (int site = 0; site < data.sites().size(); site++) {
        if (data.sites().get(site).side() != side) {
          Arrays.fill(signal[n][site], 0);
        }
      }
      double[][][] y = Oracle.filtered(branch.filters(), signal[n]);
      for (int k = 0; k < y.length && data.examples().labels()[n] == 1; k++) {
        double scale = branch.gain()[k] / Math.sqrt(branch.variance()[k] + 1e-5);
        double offset = branch.shift()[k] - scale * branch.mean()[k];
        for (double[] output : y[k]) {
          energies[k] += Oracle.mean(output, v -> Math.pow(scale * v + offset, 2));
        }
      }
    }
    double mean = Oracle.mean(energies, v -> v);
    return Math.sqrt(Oracle.mean(energies, v -> (v - mean) * (v - mean))) / mean;
  }

  private static <T extends Figure> T figure(List<Figure> figures, Class<T> kind, String title) {
    return kind.cast(
        figures.stream().filter(f -> f.title().startsWith(title)).findFirst().orElseThrow());
  }

  @Test
  void theParameterCountsAreThoseInTheManual() {
    assertThat(parameters(8, 8, 2)).isEqualTo(4310);
    assertThat(parameters(41, 62, 3)).isEqualTo(14_587);
  }

  private static int parameters(int spatial, int sites, int classes) {
    Branch branch = Branch.initial(spatial, sites, BandRange.PAPER.bands(), new Random(0));
    return Network.withNewHead(Body.of(branch, branch), classes).parameterCount();
  }

  @Test
  void theExtractorSurvivesJsonAndGivesFiniteFeaturesForAnySignal() throws IOException {
    Measured data =
        Measured.of(new PlantedStudy().people(1).classes("a", "b", "c").trials(3, 2).build());
    Extractor extractor = data.fit(BRIEF).extractor();
    Extractor read = Json.MAPPER.readValue(Json.line(extractor), FgHaNetExtractor.class);
    double[] row = data.examples().rows()[0];
    assertThat(read.features(row))
        .isEqualTo(extractor.features(row))
        .hasSize(extractor.describe(data.sites(), data.classes()).size());
    for (double scale : new double[] {0, 1e-30, 1e30}) {
      assertThat(Arrays.stream(read.features(Matrices.scaled(row, scale))))
          .allMatch(Double::isFinite);
    }
  }

  @Test
  void aClassWithoutExamplesIsNeverPredicted() {
    Measured data =
        Measured.of(new PlantedStudy().people(1).classes("a", "b", "c").trials(3, 2).build());
    Examples all = data.examples();
    Examples withoutB =
        all.subset(IntStream.range(0, all.size()).filter(n -> all.labels()[n] != 1).toArray());
    RecipeFit fit = BRIEF.fit(withoutB, data.context(0, Feedback.NONE));
    assertThat(fit.ownPredictor().probabilities(fit.extractor().features(all.rows()[2]))[1])
        .isZero();
    assertThat(fit.extractor().figures(data.sites(), data.classes())).isNotEmpty();
  }

  @Test
  void calibrationUndoesEachChannelsGain() {
    List<Site> sites = Site.listOf("C3", "C4");
    double[] plain = {1, -1, 2, -2, 3, -3, 1, -1};
    double[] amplified = {5, -5, 10, -10, 0.3, -0.3, 0.1, -0.1};
    double[] blink = Matrices.scaled(amplified, 50);
    assertThat(BRIEF.calibration(List.of(amplified, blink, amplified), sites).apply(amplified))
        .containsExactly(BRIEF.calibration(List.of(plain), sites).apply(plain), within(1e-12));
  }

  @Test
  void theMirrorSwapsPairsKeepsTheMidlineAndLeavesOutLoneSites() {
    List<Site> used = BRIEF.sitesUsed(Site.listOf("O2", "F7", "Cz", "T9", "O1", "T10"));
    assertThat(Site.join(used)).isEqualTo("O2,Cz,T9,O1,T10");
    assertThat(Views.mirrorOrder(used)).containsExactly(3, 1, 4, 0, 2);
  }

  @Test
  void sitesWithoutAPairAreRefusedWithWhatWouldWork() {
    assertThatThrownBy(() -> BRIEF.sitesUsed(Site.listOf("Fz", "C3", "O2")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("left/right pair", "Fz,C3,O2", "any of C4,O1");
  }

  @Test
  void aLowRateShrinksTheDefaultBandsAndRefusesThoseAskedFor() {
    List<String> warnings = new ArrayList<>();
    assertThat(FgHaNet.DEFAULTS.forRate(160, warnings::add)).isEqualTo(FgHaNet.DEFAULTS);
    assertThat(FgHaNet.DEFAULTS.forRate(125, warnings::add).lowestRate()).isEqualTo(124);
    assertThat(warnings).singleElement().asString().contains("above 62 Hz are left out");
    assertThatThrownBy(() -> FgHaNet.PAPER.forRate(128, Feedback.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("at least 152 Hz", "--bands 0.1-64 would work");
    assertThatThrownBy(() -> BandRange.parse("40-76").forRate(64, Feedback.NONE))
        .hasMessageContaining("end at or below 32");
  }

  @ParameterizedTest
  @CsvSource({
    "40-76,18,40-42 Hz",
    "0-76 Hz,38,0.1-2 Hz",
    "8:13,2,8-10 Hz",
    "0.5-48.5,24,0.5-2.5 Hz"
  })
  void aRangeGivesItsWholeBands(String range, int count, String first) {
    assertThat(BandRange.parse(range).bands())
        .hasSize(count)
        .first()
        .extracting(Band::name)
        .isEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "gamma", "76-40", "10-11", "40-120", "-4-8", "1e9-2e9"})
  void aRangeThatIsNoneIsRefused(String range) {
    assertThatThrownBy(() -> BandRange.parse(range))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--bands");
  }
}

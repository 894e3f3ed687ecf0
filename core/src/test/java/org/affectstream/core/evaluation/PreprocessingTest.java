package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.Cleaning;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.Preprocessing;
import org.affectstream.core.session.OfflineSession;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.Status;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SphericalSpline;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PreprocessingTest {
  private static final double MICROVOLTS = 1e-8;
  private static final int RATE = (int) Fixtures.RATE;
  private static final JsonNode MNE = reference();
  private static final Study PLANTED = Fixtures.planted().build();
  private static final Preprocessing INTERPOLATE =
      new Preprocessing(List.of(), true, List.of(), null);

  @Test
  void referencesAndSplinesMatchMne() {
    List<Site> sites = Site.listOf(Json.MAPPER.convertValue(MNE.get("sites"), String[].class));
    Window window = Window.of(128, sites, matrix("signal"));
    BitSet dead = new BitSet();
    Site.listOf("Fp2", "C3").forEach(site -> dead.set(sites.indexOf(site)));

    assertMatches(window.referencedTo(IntStream.range(0, sites.size()).toArray()), "average");
    assertMatches(window.referencedTo(new int[] {8, 9}), "linked");
    assertMatches(SphericalSpline.fill(window, dead), "filled");
  }

  @Test
  void aReferenceRemovesWhatAllSitesShareAndIsNotMeasuredItself() {
    TrainingSettings settings =
        Fixtures.quick()
            .calibrate(false)
            .preprocessing(Preprocessing.NONE.withReference(Site.listOf("C4")))
            .build();
    Model model = Training.train(PLANTED, settings, Feedback.NONE);
    double[][] signal = Fixtures.noise(1, 2);
    double[] clean = model.featureFunction(null).apply(Window.of(RATE, model.sites(), signal));
    double[] shared = Fixtures.noise(2, 2)[0];
    Arrays.stream(signal).forEach(site -> Arrays.setAll(site, i -> site[i] + 5 * shared[i]));

    assertThat(model.content().measuring().measuredSites())
        .isEqualTo(Site.listOf("Fp1", "Fp2", "C3"));
    assertThat(model.featureFunction(null).apply(Window.of(RATE, model.sites(), signal)))
        .containsExactly(clean, within(1e-9));
  }

  @Test
  void aDeadElectrodeNoLongerCostsThePerson() {
    Study study =
        changed(row -> row.participant().equals("p1"), signal -> Arrays.fill(signal[1], 0));

    Evaluation without = Fixtures.evaluate(study, Fixtures.quick().build(), Split.BY_PARTICIPANT);
    Evaluation with =
        Fixtures.evaluate(
            study,
            TrainingSettings.builder().preprocessing(INTERPOLATE).build(),
            Split.BY_PARTICIPANT);

    assertThat(without.perParticipant()).hasSize(3);
    assertThat(with.perParticipant())
        .hasSize(4)
        .allMatch(person -> person.balancedAccuracy() > 0.8);
    assertThat(with.rejectedByClass())
        .extracting(ClassLosses::interpolated)
        .containsExactly(28, 28);
  }

  @ParameterizedTest
  @CsvSource({"NONE, 0", "NONE, 40", "ICA, 0", "ICA, 40"})
  void liveADeadElectrodeIsFilledAndFlaggedButTwoOfFourAreTooMany(Cleaning cleaning, int diesAt) {
    TrainingSettings settings =
        TrainingSettings.builder().preprocessing(INTERPOLATE).cleaning(cleaning).build();
    Model model = Training.train(PLANTED, settings, Feedback.NONE);
    double[][] signal = signalOf(Fixtures.planted().seed(5).trials(1, 60).build().trials().get(0));
    Arrays.fill(signal[1], diesAt * RATE, 60 * RATE, Double.NaN);
    Arrays.fill(signal[3], 55 * RATE, 60 * RATE, 0);

    List<WindowFeatures> windows = stream(model, signal);

    assertThat(windows.subList(0, 28)).allMatch(window -> window.status() == Status.CALIBRATING);
    assertThat(windows.subList(28, 53)).allMatch(window -> window.status() == Status.OK);
    assertThat(windows.get(35).flags().contains(Quality.INTERPOLATED)).isEqualTo(diesAt == 0);
    assertThat(windows.subList(41, 53))
        .allMatch(window -> window.flags().contains(Quality.INTERPOLATED))
        .filteredOn(
            window -> model.label(model.probabilities(window.features())).equals("negative"))
        .hasSizeGreaterThanOrEqualTo(10);
    assertThat(windows.get(57).detail()).isEqualTo("Fp2 is not a finite number, C4 is flat");
  }

  @Test
  void aSiteThatOnlyFaltersInTheBaselineIsWaitedFor() {
    Model model =
        Training.train(PLANTED, Fixtures.quick().preprocessing(INTERPOLATE).build(), Feedback.NONE);
    double[][] signal = signalOf(Fixtures.planted().seed(5).trials(1, 40).build().trials().get(0));
    Arrays.fill(signal[1], 0, 3 * RATE, 0);

    List<WindowFeatures> windows = stream(model, signal);

    assertThat(windows.get(30).status()).isEqualTo(Status.CALIBRATING);
    assertThat(windows.subList(31, 39))
        .allMatch(
            window ->
                window.status() == Status.OK && !window.flags().contains(Quality.INTERPOLATED));
  }

  @ParameterizedTest
  @CsvSource({"BLINK,", "AMPLITUDE, 300"})
  void rejectionIsCountedByClassAndHoldsLive(String cause, Double limit) {
    Consumer<double[][]> blink =
        signal ->
            IntStream.range(0, 40)
                .forEach(i -> signal[0][3 * RATE + 40 + i] += 400 * Math.sin(Math.PI * i / 40));
    Study study = changed(row -> row.label().equals("positive"), blink);
    Preprocessing rejecting =
        new Preprocessing(
            List.of(), false, limit == null ? List.of(Quality.BLINK) : List.of(), limit);
    Training.Result result =
        Training.run(
            study,
            Fixtures.quick().calibrate(false).preprocessing(rejecting).build(),
            false,
            Feedback.NONE);
    double[][] drifting = signalOf(PLANTED.trials().get(0));
    Arrays.setAll(drifting[2], i -> drifting[2][i] + 5 * i);
    blink.accept(drifting);

    assertThat(result.evaluation().rejected())
        .containsExactly(new Rejection(cause, 32, Site.listOf("Fp1")));
    assertThat(((Evaluation) result.evaluation()).rejectedByClass())
        .containsExactly(
            new ClassLosses("negative", 112, 0, 0), new ClassLosses("positive", 112, 32, 0));
    assertThat(result.evaluation().warnings())
        .anyMatch(words -> words.contains("rejection is unequal"));
    assertThat(stream(result.model(), drifting).subList(1, 5))
        .extracting(WindowFeatures::status)
        .containsExactly(Status.OK, Status.REJECTED, Status.REJECTED, Status.OK);
  }

  @Test
  void ownBandsAreSortedAndKeptInTheModel() {
    Model model = Training.train(PLANTED, withBank("13-30, 8-13").build(), Feedback.NONE);

    assertThat(Options.text(model.content().measuring().recipe().settings()))
        .contains("bank=8-13,13-30");
    assertThat(model.content().fitted().extractor().describe(model.sites(), model.classes()))
        .extracting(feature -> feature.band())
        .containsOnly(Band.of(8, 13), Band.of(13, 30));
  }

  @ParameterizedTest
  @CsvSource({
    "13-8, must start below its end",
    "30-70, within 0.5 to 50 Hz",
    "0-4, within 0.5 to 50 Hz",
    "'4-8,4-8', none twice",
    "'4-8,', such as 4-8"
  })
  void impossibleBandsAreRefused(String bank, String cause) {
    assertThatThrownBy(() -> withBank(bank))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void sitesCanBeLeftOutButOnlyThoseThatAreThere() {
    SiteChoice withoutC4 = new SiteChoice(null, Site.listOf("C4"), true);
    Model model =
        Training.train(PLANTED, Fixtures.quick().siteChoice(withoutC4).build(), Feedback.NONE);

    assertThat(model.content().measuring().preprocessing().reference())
        .isEqualTo(model.sites())
        .isEqualTo(Site.listOf("Fp1", "Fp2", "C3"));
    Map.of(
            "no recording has O1",
                Fixtures.quick().siteChoice(new SiteChoice(null, Site.listOf("O1"), false)),
            "(--rereference)",
                Fixtures.quick().preprocessing(Preprocessing.NONE.withReference(Site.listOf("A1"))),
            "needs four", Fixtures.quick().siteChoice(withoutC4).preprocessing(INTERPOLATE))
        .forEach(
            (cause, settings) ->
                assertThatThrownBy(() -> Training.train(PLANTED, settings.build(), Feedback.NONE))
                    .hasMessageContaining(cause));
  }

  /** SciPy: stats.ttest_rel([0.7, 0.6, 0.9], [0.8, 0.8, 0.9]).confidence_interval(). */
  @Test
  void aPairedDifferenceIsOverThePeopleWhomBothScored() {
    PairedDifference difference =
        PairedDifference.of(
            Map.of("a", 0.7, "b", 0.6, "c", 0.9, "d", 0.1), Map.of("a", 0.8, "b", 0.8, "c", 0.9));

    assertThat(difference.people()).isEqualTo(3);
    assertThat(new double[] {difference.low(), difference.mean(), difference.high()})
        .containsExactly(new double[] {-0.348414, -0.1, 0.148414}, within(1e-6));
  }

  private static TrainingSettings.Builder withBank(String bank) {
    return TrainingSettings.builder()
        .recipe(Options.apply(Named.recipe("band-power"), List.of("bank=" + bank)));
  }

  private static List<WindowFeatures> stream(Model model, double[][] signal) {
    Fixtures.Source source = Fixtures.Source.of("live", signal, 50);
    List<WindowFeatures> windows = new ArrayList<>();
    OfflineSession.run(
        source.open(Feedback.NONE),
        new SessionInfo("h", "s", "p", true, source.layout()),
        List.of(model),
        new SessionResults() {
          @Override
          public void bands(WindowStamp stamp, BandEnergies energies) {}

          @Override
          public void features(WindowStamp stamp, Model used, WindowFeatures features) {
            windows.add(features);
          }
        });
    return windows;
  }

  private static Study changed(Predicate<Trial> which, Consumer<double[][]> change) {
    List<Trial> rows = new ArrayList<>();
    for (Trial row : PLANTED.rows()) {
      double[][] signal = signalOf(row);
      if (which.test(row)) {
        change.accept(signal);
      }
      Fixtures.Source source = Fixtures.Source.of(row.source().name(), signal, 100);
      rows.add(Fixtures.row(row.participant(), row.label(), source, row.start(), row.end()));
    }
    return new Study(PLANTED.name(), rows);
  }

  private static double[][] signalOf(Trial row) {
    Window window = PlantedStudy.signalOf(row);
    return IntStream.range(0, window.channelCount())
        .mapToObj(window::microvolts)
        .toArray(double[][]::new);
  }

  private static void assertMatches(Window window, String name) {
    for (int c = 0; c < window.channelCount(); c++) {
      assertThat(window.microvolts(c))
          .as(name)
          .containsExactly(matrix(name)[c], within(MICROVOLTS));
    }
  }

  private static double[][] matrix(String name) {
    return Json.MAPPER.convertValue(MNE.get(name), double[][].class);
  }

  private static JsonNode reference() {
    try {
      return Json.MAPPER.readTree(
          PreprocessingTest.class.getResourceAsStream("/reference/preprocessing.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

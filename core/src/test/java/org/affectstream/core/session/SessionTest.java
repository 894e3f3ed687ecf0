package org.affectstream.core.session;

import static org.affectstream.core.testing.Waves.sine;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.affectstream.core.model.Model;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.TestModels;
import org.affectstream.core.testing.Waves;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest {
  private static final Layout LAYOUT = Waves.layout(128, Site.HEADSET);
  private static final int C3 = Site.HEADSET.indexOf(Site.of("C3"));

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 250, 1000})
  void theSizeOfTheBlocksChangesNothing(int size) {
    // At this rate a sample lasts no whole number of microseconds, so blocks' times are rounded.
    Layout layout = Waves.layout(129.7, Site.HEADSET);
    SampleBlock whole = Waves.block(layout, 0, 36, Waves.noise(1));
    Run expected = new Run(layout, TestModels.calibrated()).feed(whole);
    Run cut = new Run(layout, TestModels.calibrated());
    Waves.cut(whole, size, layout).forEach(cut::feed);
    assertThat(expected.statuses()).contains(Status.CALIBRATING, Status.OK);
    assertThat(cut.stamps).isEqualTo(expected.stamps);
    assertThat(cut.bands).usingRecursiveComparison().isEqualTo(expected.bands);
    assertThat(cut.features).usingRecursiveComparison().isEqualTo(expected.features);
  }

  @Test
  void aWindowComesOutWithItsLastSample() {
    SampleBlock block = Waves.block(LAYOUT, 0, 2, Waves.noise(1));
    Run run = new Run(LAYOUT).feed(block.slice(0, 255, LAYOUT));
    assertThat(run.bands).isEmpty();
    assertThat(run.feed(block.slice(255, 256, LAYOUT)).bands).hasSize(1);
  }

  @Test
  void noWindowSpansAGapAndNoneRingsAfterIt() {
    DoubleBinaryOperator signal = (c, t) -> 60_000 + sine(20, 10, t);
    Run run =
        new Run(LAYOUT)
            .feed(Waves.block(LAYOUT, 0, 3.5, signal))
            .feed(Waves.block(LAYOUT, 3.51, 7, signal));
    assertThat(run.stamps)
        .extracting(WindowStamp::firstSample)
        .containsExactly(0L, 128L, 512L, 640L);
    assertThat(run.bands)
        .allSatisfy(
            energies -> assertThat(energies.power()[2][0]).isCloseTo(200, withinPercentage(1)));
  }

  @Test
  void timesFollowADriftingClock() {
    Run run = new Run(LAYOUT);
    for (SampleBlock block : Waves.cut(Waves.block(LAYOUT, 0, 100, Waves.noise(1)), 8, LAYOUT)) {
      run.feed(block.movedTo(block.firstSample(), Math.round(block.time() * 1.001)));
    }
    assertThat(run.stamps.get(98).time()).isCloseTo(98_098_000L, within(4_000L));
  }

  @Test
  void aRailedChannelIsNamedAndResultsResumeAfterIt() {
    DoubleBinaryOperator noise = Waves.noise(1);
    Run run =
        new Run(LAYOUT, TestModels.plain())
            .feed(
                Waves.block(
                    LAYOUT,
                    0,
                    12,
                    (c, t) -> c == C3 && t >= 3 && t < 8 ? 1e5 : noise.applyAsDouble(c, t)));
    assertThat(run.statuses().subList(0, 2)).containsOnly(Status.OK);
    assertThat(run.features.subList(2, 8))
        .allSatisfy(
            features -> {
              assertThat(features.status()).isEqualTo(Status.RAILED);
              assertThat(features.detail()).isEqualTo("C3 is railed");
              assertThat(features.features()).isEmpty();
            });
    assertThat(run.statuses().subList(8, 11)).containsOnly(Status.OK);
  }

  @Test
  void anUnattachedElectrodeSpoilsEveryWindowThatItTouches() {
    boolean[] off = new boolean[8];
    off[C3] = true;
    Run run =
        new Run(LAYOUT, TestModels.plain())
            .feed(Waves.block(LAYOUT, 0, 2.5, Waves.noise(1)))
            .feed(Waves.block(LAYOUT, 2.5, 2.6, Waves.noise(2)).withLeadOff(off))
            .feed(Waves.block(LAYOUT, 2.6, 5, Waves.noise(3)));
    assertThat(run.statuses())
        .containsExactly(Status.OK, Status.LEAD_OFF, Status.LEAD_OFF, Status.OK);
  }

  @Test
  void theBaselineCountsOnlySecondsUsableOnTheModelsSites() {
    List<Site> sites = Stream.concat(Site.HEADSET.stream(), Stream.of(Site.of("Pz"))).toList();
    Layout layout = Waves.layout(128, sites);
    DoubleBinaryOperator noise = Waves.noise(1);
    Run run =
        new Run(layout, TestModels.calibrated())
            .feed(
                Waves.block(
                    layout,
                    0,
                    40,
                    (c, t) -> c == 8 || (c == C3 && t < 4) ? 0 : noise.applyAsDouble(c, t)));
    assertThat(run.statuses().indexOf(Status.OK)).isEqualTo(32); // the window from 32 s to 34 s
    assertThat(run.features.get(31).baselineSecondsLeft()).isEqualTo(1);
  }

  @Test
  void theSearchForABaselineEnds() {
    DoubleBinaryOperator noise = Waves.noise(1);
    Run run =
        new Run(LAYOUT, TestModels.calibrated())
            .feed(
                Waves.block(
                    LAYOUT, 0, 140, (c, t) -> c == C3 && t < 91 ? 0 : noise.applyAsDouble(c, t)));
    assertThat(run.statuses().subList(91, 118)).containsOnly(Status.CALIBRATING);
    assertThat(run.statuses().subList(118, 139)).containsOnly(Status.NO_BASELINE);
  }

  @Test
  void aModelThatComesLateIsCalibratedAtOnceOnTheSameBaseline() {
    List<SampleBlock> blocks = Waves.cut(Waves.block(LAYOUT, 0, 150, Waves.noise(1)), 128, LAYOUT);
    Run throughout = new Run(LAYOUT, TestModels.calibrated());
    blocks.forEach(throughout::feed);
    Run late = new Run(LAYOUT);
    blocks.subList(0, 140).forEach(late::feed);
    late.models = List.of(TestModels.calibrated());
    blocks.subList(140, 150).forEach(late::feed);
    assertThat(late.opening).hasSize(30);
    assertThat(late.statuses()).hasSize(10).containsOnly(Status.OK);
    assertThat(late.features)
        .usingRecursiveComparison()
        .isEqualTo(throughout.features.subList(139, 149));
  }

  @Test
  void aSiteThatTheSignalLacksIsNamedWhileBandsStillFlow() {
    Layout layout = Waves.layout(128, Site.HEADSET.subList(0, 7));
    Run run = new Run(layout, TestModels.plain()).feed(Waves.block(layout, 0, 2, Waves.noise(1)));
    assertThat(run.statuses()).containsExactly(Status.MISSING_SITE);
    assertThat(run.features.get(0).detail()).contains("needs O2");
    assertThat(run.bands).hasSize(1);
  }

  @Test
  void tooLowARateGivesNoResult() {
    Layout layout = Waves.layout(50, Site.HEADSET);
    Run run = new Run(layout, TestModels.plain()).feed(Waves.block(layout, 0, 2, Waves.noise(1)));
    assertThat(run.statuses()).containsExactly(Status.RATE_TOO_LOW);
  }

  private static final class Run implements SessionResults {
    final List<WindowStamp> stamps = new ArrayList<>();
    final List<BandEnergies> bands = new ArrayList<>();
    final List<WindowFeatures> features = new ArrayList<>();
    final List<SampleBlock> opening = new ArrayList<>();
    final Session session;
    List<Model> models;

    Run(Layout layout, Model... models) {
      this.models = List.of(models);
      session =
          new Session(
              new SessionInfo("h", "s", "p", true, layout), new SampleClock(0, 0), () -> opening);
    }

    Run feed(SampleBlock block) {
      if (block.firstSample() < session.openingEnd()) {
        opening.add(block);
      }
      session.accept(block, unused -> models, this);
      return this;
    }

    List<Status> statuses() {
      return features.stream().map(WindowFeatures::status).toList();
    }

    @Override
    public void bands(WindowStamp stamp, BandEnergies energies) {
      stamps.add(stamp);
      bands.add(energies);
    }

    @Override
    public void features(WindowStamp stamp, Model model, WindowFeatures made) {
      features.add(made);
    }
  }
}

package org.affectstream.core.evaluation;

import static org.affectstream.core.evaluation.Fixtures.load;
import static org.affectstream.core.evaluation.Fixtures.noise;
import static org.affectstream.core.evaluation.Fixtures.row;
import static org.affectstream.core.evaluation.Fixtures.study;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.Fixtures.Source;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyLoaderTest {
  private static final TrainingSettings QUICK = Fixtures.quick().build();
  private static final double TO_THE_END = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 250, 5000})
  void windowsStartWithTheirTrialWhateverTheBlocks(int blockLength) {
    double[][] signal = noise(1, 12);
    MeasuredStudy data = load(twoTrials(Source.of("file", signal, blockLength)), QUICK);

    Recipe recipe = data.measuring().recipe().settings();
    assertThat(data.examples(new int[] {0}).rows())
        .isDeepEqualTo(
            new double[][] {
              recipe.measure(part(signal, 0.5, 2.5)), recipe.measure(part(signal, 1.5, 3.5))
            });
    assertThat(data.windowCount(1)).isEqualTo(6);
    assertThat(data.fingerprint())
        .isEqualTo(load(twoTrials(Source.of("renamed", signal, 64)), QUICK).fingerprint());
  }

  @Test
  void theFingerprintFollowsSamplesAndLabels() {
    double[][] signal = noise(1, 12);
    Study study = twoTrials(Source.of("file", signal, 64));
    String original = load(study, QUICK).fingerprint();
    signal[2][1000] += 0.01;

    assertThat(load(twoTrials(Source.of("file", signal, 64)), QUICK).fingerprint())
        .isNotEqualTo(original);
    assertThat(
            load(
                    study(study.rows().get(0).withLabel("b"), study.rows().get(1).withLabel("a")),
                    QUICK)
                .fingerprint())
        .isNotEqualTo(original);
  }

  @Test
  void unusableWindowsAreCountedByCauseAndSite() {
    double[][] signal = noise(1, 20);
    Arrays.fill(signal[2], 2 * 128, 3 * 128, 0);
    signal[0][8 * 128] = Double.NaN;
    Source file = Source.of("file", signal, 128).withoutBlock(15);

    MeasuredStudy data =
        load(study(row("p", "a", file, 0, 12), row("p", "b", file, 12, 20)), QUICK);

    assertThat(Rejection.text(data.rejected())).isEqualTo("2 FLAT (C3), 2 GAP, 2 NON_FINITE (Fp1)");
    assertThat(data.provenance("label").windows()).isEqualTo(11 + 7 - 6);
  }

  @Test
  void aRangePastTheEndNamesItsRow() {
    Source file = Source.noise("file", 10);
    Trial first = row("p", "a", file, 0, 4);

    assertThatThrownBy(() -> load(study(first, row("p", "b", file, 5, 11)), QUICK))
        .isInstanceOf(InputException.class)
        .hasMessage("row file@5: ends at 11 s, past the end of file, which is 10 s long");
    assertThatThrownBy(() -> load(study(first, row("p", "b", file, 10, TO_THE_END)), QUICK))
        .hasMessageContaining("row file@10: starts at 10 s");
    assertThat(load(study(first, row("p", "b", file, 5, 10.005)), QUICK).windowCount(1))
        .isEqualTo(4);
  }

  @Test
  void aClassWithoutWindowsSaysWhy() {
    Source file = Source.noise("file", 10);

    assertThatThrownBy(
            () -> load(study(row("p", "a", file, 0, 4), row("p", "b", file, 5, 6)), QUICK))
        .hasMessageContainingAll("'b' has no usable window", "--window");
  }

  @Test
  void aTrialIsCalibratedByItsOwnRecordingOrElseByTheParticipants() {
    double[][] monday = noise(1, 40);
    double[][] tuesday = noise(2, 40);
    double[][] wednesday = noise(3, 2);
    Source first = Source.of("monday", monday, 100);
    Source second = Source.of("tuesday", tuesday, 100);

    MeasuredStudy data =
        load(
            study(
                row("p", Trial.BASELINE, first, 0, 35),
                row("p", Trial.BASELINE, second, 1, 35),
                row("p", "a", second, 36, 38),
                row("p", "b", Source.of("wednesday", wednesday, 100), 0, 2)),
            QUICK);

    assertThat(data.examples(new int[] {0}).rows()[0])
        .isEqualTo(calibrated(data, part(tuesday, 1, 31), part(tuesday, 36, 38)));
    assertThat(data.examples(new int[] {1}).rows()[0])
        .isEqualTo(calibrated(data, part(monday, 0, 30), part(wednesday, 0, 2)));
  }

  @Test
  void aBaselineIsLookedForInItsFirstTwoMinutesOnly() {
    double[][] late = noise(1, 170);
    Arrays.fill(late[0], 0, 120 * 128, 0);
    Source flat = Source.of("flat", late, 1000);
    Source good = Source.noise("good", 40);

    MeasuredStudy data =
        load(
            study(
                row("p1", Trial.BASELINE, flat, 0, 160),
                row("p1", "a", flat, 160, 165),
                row("p2", Trial.BASELINE, good, 0, 30),
                row("p2", "a", good, 30, 35),
                row("p2", "b", good, 35, 40)),
            QUICK);

    assertThat(Rejection.text(data.rejected())).isEqualTo("4 NO_BASELINE");
  }

  @Test
  void aParticipantWithoutABaselineRowIsNamed() {
    Study study =
        Fixtures.filtered(
            Fixtures.planted().build(),
            row -> !(row.isBaseline() && row.participant().equals("p3")));

    assertThatThrownBy(() -> load(study, QUICK))
        .hasMessageContainingAll("'baseline' for p3", "--no-calibrate");
    assertThat(load(study, Fixtures.quick().calibrate(false).build()).measuring().needsBaseline())
        .isFalse();
  }

  @Test
  void aFileCopiedUnderAnotherNameIsReported() {
    double[][] signal = noise(1, 12);
    List<Trial> rows = new ArrayList<>();
    for (String name : List.of("p1", "p2")) {
      Source copy = Source.of(name, signal, 64);
      rows.addAll(List.of(row(name, "a", copy, 0, 6), row(name, "b", copy, 6, 12)));
    }

    assertThat(Fixtures.evaluate(new Study("copies", rows), QUICK, Split.BY_PARTICIPANT).warnings())
        .anyMatch(warning -> warning.contains("row p2@0 repeats row p1@0"));
  }

  private static Study twoTrials(Source file) {
    return study(row("p", "a", file, 0.5, 4.4), row("p", "b", file, 5, TO_THE_END));
  }

  private static double[] calibrated(MeasuredStudy data, Window baseline, Window window) {
    return data.measuring().function(new Baseline(List.of(baseline))).apply(window);
  }

  private static Window part(double[][] signal, double from, double to) {
    double[][] part = new double[signal.length][];
    Arrays.setAll(
        part,
        c ->
            Arrays.copyOfRange(
                signal[c], (int) (from * Fixtures.RATE), (int) (to * Fixtures.RATE)));
    return Window.of(Fixtures.RATE, Fixtures.SITES, part);
  }
}

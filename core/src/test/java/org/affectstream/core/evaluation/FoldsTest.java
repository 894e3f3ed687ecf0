package org.affectstream.core.evaluation;

import static org.affectstream.core.evaluation.Fixtures.planted;
import static org.affectstream.core.evaluation.Fixtures.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FoldsTest {
  private static final RecordingSource FILE = Fixtures.Source.noise("file", 1);

  @Test
  void noSplitOfAnyTableSharesATrialOrSignal() {
    int checked = 0;
    for (int seed = 0; seed < 40; seed++) {
      Design design = Design.of(tangledStudy(new Random(seed)));
      for (CrossValidation cv : CrossValidation.values()) {
        for (Fold fold :
            Folds.of(design, new Split(cv, seed % 2 == 0 ? null : 3), seed, Feedback.NONE)) {
          assertApart(design, fold, cv);
          for (Fold inner : Folds.inner(design, fold.train(), cv, seed)) {
            assertApart(design, inner, CrossValidation.POOLED);
            assertThat(Arrays.stream(fold.train()).boxed().toList())
                .containsAll(Arrays.stream(inner.test()).boxed().toList());
          }
          checked++;
        }
      }
    }
    assertThat(checked).isGreaterThan(1000);
  }

  @ParameterizedTest
  @EnumSource(CrossValidation.class)
  void everyRowIsScoredOnce(CrossValidation cv) {
    Design design = Design.of(planted().build());

    List<Fold> folds = Folds.of(design, new Split(cv, 3), 0, Feedback.NONE);

    assertThat(folds.stream().flatMapToInt(fold -> Arrays.stream(fold.test())).sorted().toArray())
        .isEqualTo(design.allRows());
  }

  @Test
  void foldsOfTrialsHoldTheClassesEqually() {
    Design design = Design.of(planted().people(1).trials(10, 2).build());

    for (Fold fold : Folds.of(design, new Split(CrossValidation.TRIAL, 5), 0, Feedback.NONE)) {
      assertThat(Arrays.stream(fold.test()).map(row -> design.labelOf()[row]).sorted().toArray())
          .containsExactly(0, 0, 1, 1);
    }
  }

  @Test
  void trialsThatOnlyTouchMayBeSplit() {
    Design design =
        Design.of(Fixtures.study(row("p", "a", FILE, 0, 0.1 + 0.2), row("p", "b", FILE, 0.3, 1)));

    assertThat(Fold.holdingOut(new int[] {0}, design.allRows(), design).train()).containsExactly(1);
  }

  @Test
  void aStudyTooSmallForItsSplitIsRefusedByName() {
    assertThatThrownBy(
            () ->
                Folds.check(
                    Design.of(planted().people(1).build()), Split.BY_PARTICIPANT, Feedback.NONE))
        .hasMessageContainingAll("only one participant, p1", "--cv trial");
    assertThatThrownBy(
            () ->
                Folds.check(
                    Design.of(planted().trials(1, 2).build()), Split.BY_TRIAL, Feedback.NONE))
        .hasMessageContaining("p1 has 1 trial of 'negative'");
    assertThatThrownBy(
            () ->
                Folds.check(
                    Design.of(planted().build()),
                    new Split(CrossValidation.TRIAL, 9),
                    Feedback.NONE))
        .hasMessageContaining("8 trials of p1, too few for 9 folds");
    assertThatThrownBy(() -> Design.of(planted().classes("calm").build()))
        .hasMessageContaining("only one class, 'calm'");
  }

  /** Rows that overlap and share trial ids at random; two of the people even share a file. */
  private static Study tangledStudy(Random random) {
    List<Trial> rows = new ArrayList<>();
    RecordingSource other = Fixtures.Source.noise("other", 1);
    for (int person = 0; person < 3; person++) {
      for (int i = 0; i < 12; i++) {
        double start = random.nextInt(200);
        String id = "t" + (i < 8 ? i : random.nextInt(8));
        rows.add(
            new Trial(
                id,
                "p" + person,
                "c" + i % 2,
                person == 0 ? other : FILE,
                start,
                start + 8,
                null,
                id));
      }
    }
    return new Study("tangled", rows);
  }

  private static void assertApart(Design design, Fold fold, CrossValidation cv) {
    for (int testRow : fold.test()) {
      for (int trainRow : fold.train()) {
        Trial a = design.rows().get(testRow);
        Trial b = design.rows().get(trainRow);
        boolean samePerson = a.participant().equals(b.participant());
        boolean leaks =
            (samePerson && a.id().equals(b.id()))
                || (a.source().name().equals(b.source().name())
                    && a.start() < b.end()
                    && b.start() < a.end())
                || (cv == CrossValidation.PARTICIPANT && samePerson)
                || (cv == CrossValidation.TRIAL && !samePerson);
        assertThat(leaks).isFalse();
      }
    }
  }
}

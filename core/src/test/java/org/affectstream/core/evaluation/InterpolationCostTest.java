package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Preprocessing;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.testing.Checkout;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prints what a dead electrode costs a person whom a model of intact people has not seen. */
@Tag("long")
class InterpolationCostTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachOfTheHeadsetsSitesDiesInTurn(boolean headsetOnly) {
    Study study =
        StudyTable.read(
            Checkout.recording("eegmat/study.csv"),
            ReadOptions.NONE,
            StudyTable.LABEL,
            Feedback.NONE);
    TrainingSettings settings =
        TrainingSettings.builder()
            .sites(headsetOnly ? Site.HEADSET : null)
            .preprocessing(new Preprocessing(List.of(), true, List.of(), null))
            .build();
    MeasuredStudy intact = Fixtures.load(study, settings);
    CrossValidator validator =
        new CrossValidator(intact, settings.learning(), Split.BY_PARTICIPANT, 0, Feedback.NONE);
    List<Fold> folds = validator.folds();
    List<Fitted> models = folds.stream().map(fold -> validator.fitter().fit(fold.train())).toList();
    int sites = intact.measuring().sites().size();

    System.out.printf(Locale.ROOT, "%d sites, intact: %.3f%n", sites, score(intact, folds, models));
    for (Site site : Site.HEADSET) {
      MeasuredStudy damaged = Fixtures.load(withDead(study, site), settings);
      assertThat(damaged.windowsOf(damaged.design().allRows()))
          .hasSize(2490)
          .allMatch(MeasuredWindow::filled);
      System.out.printf(
          Locale.ROOT, "%d sites, %s dead: %.3f%n", sites, site, score(damaged, folds, models));
    }
  }

  private static double score(MeasuredStudy data, List<Fold> folds, List<Fitted> models) {
    List<Prediction> predictions = new ArrayList<>();
    for (int fold = 0; fold < folds.size(); fold++) {
      predictions.addAll(Prediction.of(models.get(fold), data, folds.get(fold).test(), fold));
    }
    return Prediction.score(predictions, data.design());
  }

  private static Study withDead(Study study, Site site) {
    return new Study(
        study.name(),
        study.rows().stream()
            .map(
                row ->
                    Fixtures.row(
                        row.participant(),
                        row.label(),
                        new Loosened(row.source(), site),
                        row.start(),
                        row.end()))
            .toList());
  }

  private record Loosened(RecordingSource source, Site site) implements RecordingSource {
    @Override
    public String name() {
      return source.name();
    }

    @Override
    public Recording open(Feedback feedback) {
      Recording whole = source.open(feedback);
      boolean[] leadOff = new boolean[whole.info().layout().channels().size()];
      leadOff[whole.info().layout().channelsOf(List.of(site))[0]] = true;
      return new Recording() {
        @Override
        public RecordingInfo info() {
          return whole.info();
        }

        @Override
        public SampleBlock next() {
          SampleBlock block = whole.next();
          return block == null
              ? null
              : new SampleBlock(
                  block.firstSample(),
                  block.time(),
                  block.length(),
                  block.counts(),
                  block.values(),
                  leadOff);
        }

        @Override
        public List<Annotation> annotations() {
          return List.of();
        }

        @Override
        public void close() {
          whole.close();
        }
      };
    }
  }
}

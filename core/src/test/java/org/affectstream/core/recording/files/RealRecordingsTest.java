package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.testing.Checkout;
import org.junit.jupiter.api.Test;

class RealRecordingsTest {
  @Test
  void eegmatHasNineteenSitesAndBaselines() {
    Study study =
        StudyTable.read(
            Checkout.recording("eegmat/study.csv"), ReadOptions.NONE, "label", Feedback.NONE);
    assertThat(study.participants()).hasSize(12);
    assertThat(study.classes()).containsExactly("arithmetic", "rest");
    assertThat(study.hasBaselines()).isTrue();
    try (Recording recording = study.rows().get(0).source().open(Feedback.NONE)) {
      assertThat(recording.info().layout().sites()).hasSize(19).containsAll(Site.HEADSET);
      assertThat(recording.info().layout().rate()).isEqualTo(500);
      assertThat(samples(recording)).isEqualTo(91_000);
    }
  }

  @Test
  void gameemoTakesItsRateFromTheStudy() {
    Study study =
        StudyTable.read(
            Checkout.recording("gameemo/study.csv"), ReadOptions.NONE, "valence", Feedback.NONE);
    assertThat(study.classes()).containsExactly("-1", "1");
    try (Recording recording = study.rows().get(0).source().open(Feedback.NONE)) {
      assertThat(recording.info().layout().sites()).hasSize(14);
      assertThat(recording.info().layout().rate()).isEqualTo(128);
      assertThat(samples(recording)).isEqualTo(38_252);
    }
  }

  @Test
  void eegmmidbHasPaddedLabelsAndAnnotations() {
    try (Recording recording =
        Recordings.source(Checkout.recording("eegmmidb/S001R06.edf"), ReadOptions.NONE)
            .open(Feedback.NONE)) {
      assertThat(recording.info().layout().sites()).hasSize(64);
      assertThat(samples(recording)).isEqualTo(20_000);
      assertThat(recording.annotations()).hasSize(30);
    }
  }

  private static long samples(Recording recording) {
    long samples = 0;
    for (SampleBlock block; (block = recording.next()) != null; ) {
      assertThat(block.firstSample()).as("no gap").isEqualTo(samples);
      samples += block.length();
    }
    return samples;
  }
}

package org.affectstream.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.testing.Checkout;
import org.affectstream.schemas.Topic;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.upkeep.Verification;
import org.junit.jupiter.api.Test;

/** An archive of made-up signal, written in format 1, that every later release must still read. */
class KeptArchiveTest {
  private static final Path KEPT =
      Checkout.root().resolve("sink-store/src/test/resources/archive-format-1");

  @Test
  void format1StillOpens() {
    SessionInfo anna = Signals.session("s1", "anna");

    assertThat(Verification.of(KEPT, Feedback.NONE).faults()).isEmpty();
    assertThat(Signals.text(Signals.readAll(KEPT, SampleTable.INSTANCE)))
        .isEqualTo(Signals.text(Signals.chunks(anna, 0, 2, true)));
    assertThat(Signals.readAll(KEPT, new EventTable<>(Topic.EMOTION)))
        .containsExactly(Signals.emotion(anna, 0));
    assertThat(Archive.open(KEPT).study(StudyOptions.DEFAULTS).classes()).containsExactly("happy");
    assertThat(new TopicFolder<>(KEPT, SampleTable.INSTANCE).peek().change().name())
        .endsWith(".parquet");
  }
}

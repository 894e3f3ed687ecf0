package org.affectstream.core.recording.export;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;

/** A first pass through a recording, for what a header must state before the samples. */
final class Survey {
  private final List<DoubleSummaryStatistics> ranges = new ArrayList<>();
  private final List<OwnStep> steps = new ArrayList<>();
  private final RecordingSummary summary;
  private long notFinite;
  private boolean counts = true;

  Survey(RecordingSource source, Feedback feedback) {
    this(source, feedback, block -> {});
  }

  /** Also shows each block to an observer. */
  Survey(RecordingSource source, Feedback feedback, Consumer<SampleBlock> observer) {
    this.summary = RecordingSummary.of(source, feedback, observer.andThen(this::observe));
    if (summary.samples() == 0) {
      throw new InputException(source.name() + ": has no samples to export");
    }
  }

  private void observe(SampleBlock block) {
    counts &= block.hasCounts();
    for (int c = 0; c < block.channelCount(); c++) {
      if (c == ranges.size()) {
        ranges.add(new DoubleSummaryStatistics());
        steps.add(new OwnStep());
      }
      DoubleSummaryStatistics range = ranges.get(c);
      for (int i = 0; i < block.length(); i++) {
        double stored = block.stored(c, i);
        if (Double.isFinite(stored)) {
          range.accept(stored);
          steps.get(c).accept(stored);
        } else {
          notFinite++;
        }
      }
    }
  }

  RecordingSummary summary() {
    return summary;
  }

  Layout layout() {
    return summary.info().layout();
  }

  /** Of a channel's finite stored values. */
  DoubleSummaryStatistics range(int channel) {
    return ranges.get(channel);
  }

  /** The finest change of a channel's stored values, if they come in steps; otherwise 0. */
  double step(int channel) {
    return steps.get(channel).value();
  }

  long notFinite() {
    return notFinite;
  }

  /** Whether the source stores integers throughout. */
  boolean hasCounts() {
    return counts;
  }
}

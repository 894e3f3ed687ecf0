package org.affectstream.producer.play;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.send.Cue;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/**
 * Rows of a study, one after another, as one recording.
 *
 * <p>Training cuts windows from a row's start, and the pipeline from the session's. So each row
 * starts on a whole second, where both agree, and after a gap, so that no window spans two rows.
 * With the baselines first, the pipeline finds the baseline that training found.
 */
final class StudyRecording implements Recording {
  private final Deque<Trial> rowsLeft;
  private final SharedLayout shared;
  private final RecordingInfo info;
  private final Feedback feedback;
  private final Feedback ofFiles;
  private final Deque<Cue> trials = new ArrayDeque<>();
  private @Nullable Excerpt excerpt;
  private @Nullable Cue cue;
  private long endSample;
  private long baselineSamples;

  /** {@code infos} describes the recording of each row. */
  StudyRecording(List<Trial> rows, List<RecordingInfo> infos, Feedback feedback, Feedback ofFiles) {
    this.rowsLeft = new ArrayDeque<>(rows);
    this.shared = new SharedLayout(infos.stream().map(RecordingInfo::layout).distinct().toList());
    this.info =
        new RecordingInfo("study", shared.layout(), infos.get(0).start(), infos.get(0).simulated());
    this.feedback = feedback;
    this.ofFiles = ofFiles;
  }

  /** The rows begun so far, on this recording's samples; the caller may remove them. */
  Deque<Cue> trials() {
    return trials;
  }

  @Override
  public RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable SampleBlock next() {
    while (true) {
      SampleBlock block = excerpt == null ? null : excerpt.next();
      if (block != null) {
        return placed(block);
      }
      endRow();
      if (rowsLeft.isEmpty()) {
        return null;
      }
      beginRow(rowsLeft.removeFirst());
    }
  }

  @Override
  public List<Annotation> annotations() {
    return List.of();
  }

  @Override
  public void close() {
    if (excerpt != null) {
      excerpt.close();
      excerpt = null;
    }
  }

  private SampleBlock placed(SampleBlock block) {
    long first = Objects.requireNonNull(cue).from() + block.firstSample();
    long start = info.start() == null ? 0 : Times.micros(info.start());
    endSample = first + block.length();
    return shared
        .convert(block, Objects.requireNonNull(excerpt).layout())
        .movedTo(first, start + info.layout().micros(first));
  }

  private void beginRow(Trial row) {
    if (!row.isBaseline()) {
      warnOfShortBaseline(row);
    }
    long second = info.layout().samples(1);
    long from = cue == null ? 0 : (Math.max(cue.to(), endSample) / second + 1) * second;
    excerpt = new Excerpt(row, ofFiles);
    cue = new Cue(from, from + excerpt.mostSamples(), row.label(), row.id(), row.valence());
    trials.add(cue);
  }

  /** A row that runs to its recording's end has a length only now. */
  private void endRow() {
    if (excerpt == null || cue == null) {
      return;
    }
    close();
    if (cue.to() > endSample) {
      trials.removeLast();
      cue = cue.endingBy(Math.max(cue.from(), endSample));
      if (cue.to() > cue.from()) {
        trials.add(cue);
      }
    }
    baselineSamples += cue.isBaseline() ? cue.to() - cue.from() : 0;
  }

  private void warnOfShortBaseline(Trial firstTrial) {
    if (baselineSamples > 0
        && baselineSamples < BaselineSearch.SECONDS_NEEDED * info.layout().samples(1)) {
      feedback.warn(
          "the baseline of "
              + firstTrial.participant()
              + " is under "
              + BaselineSearch.SECONDS_NEEDED
              + " s, so live results take the rest of it from the first trials");
    }
    baselineSamples = 0;
  }
}

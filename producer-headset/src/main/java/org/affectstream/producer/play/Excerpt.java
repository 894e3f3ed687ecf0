package org.affectstream.producer.play;

import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** The samples of one row of a study, counted from the row's start. */
final class Excerpt implements AutoCloseable {
  /** Stands for "to the recording's end", and leaves room to add to. */
  private static final long FAR = Long.MAX_VALUE / 4;

  private final Recording recording;
  private final long from;
  private final long to;
  private boolean passed;

  Excerpt(Trial row, Feedback feedback) {
    recording = row.source().open(feedback);
    from = Math.min(layout().samples(row.start()), FAR);
    to = Math.min(layout().samples(row.end()), FAR);
    recording.skipTo(from);
  }

  Layout layout() {
    return recording.info().layout();
  }

  /** The row's length, unless the recording ends first. */
  long mostSamples() {
    return to - from;
  }

  @Nullable SampleBlock next() {
    while (!passed) {
      SampleBlock block = recording.next();
      if (block == null) {
        return null;
      }
      passed = block.endSample() >= to;
      long first = Math.max(from, block.firstSample());
      long end = Math.min(to, block.endSample());
      if (first < end) {
        SampleBlock kept =
            block.slice(
                (int) (first - block.firstSample()), (int) (end - block.firstSample()), layout());
        return kept.movedTo(first - from, kept.time());
      }
    }
    return null;
  }

  @Override
  public void close() {
    recording.close();
  }
}

package org.affectstream.analysis.review;

import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** Reads the samples of a range and no others, counted as the session's events count them. */
final class RangeReader implements AutoCloseable {
  private final Range range;
  private final long origin;
  private final Recording recording;
  private boolean passed;

  RangeReader(Range range, Feedback feedback) {
    this.range = range;
    origin = range.session().extent().firstSample();
    recording = range.session().open(feedback);
    recording.skipTo(range.firstSample() - origin);
  }

  /** Null at the range's end. */
  @Nullable SampleBlock next() {
    while (!passed) {
      SampleBlock block = recording.next();
      if (block == null) {
        return null;
      }
      long start = origin + block.firstSample();
      passed = start + block.length() >= range.endSample();
      long from = Math.max(0, range.firstSample() - start);
      long to = Math.min(block.length(), range.endSample() - start);
      if (from < to) {
        return block
            .movedTo(start, block.time())
            .slice((int) from, (int) to, range.session().info().layout());
      }
    }
    return null;
  }

  @Override
  public void close() {
    recording.close();
  }
}

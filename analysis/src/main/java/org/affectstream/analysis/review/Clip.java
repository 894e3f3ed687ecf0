package org.affectstream.analysis.review;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/**
 * A range of a session as a recording of its own, which starts at the range's first stored sample.
 *
 * @param annotations of the whole session; those that reach into the range are cut to it
 */
public record Clip(Range range, List<Annotation> annotations) implements RecordingSource {
  @Override
  public String name() {
    return range.session().name() + " " + range;
  }

  /**
   * @throws InputException if the range lies within a gap
   */
  @Override
  public Recording open(Feedback feedback) {
    RangeReader reader = new RangeReader(range, feedback);
    SampleBlock first = reader.next();
    if (first == null) {
      reader.close();
      throw new InputException("there is no signal " + range + ": the session has a gap there");
    }
    return new Playback(reader, first);
  }

  private final class Playback implements Recording {
    private final RangeReader reader;
    private final SampleBlock first;
    private final Layout layout = range.session().info().layout();
    private boolean begun;

    Playback(RangeReader reader, SampleBlock first) {
      this.reader = reader;
      this.first = first;
    }

    @Override
    public RecordingInfo info() {
      return new RecordingInfo(
          "archive", layout, Times.instant(first.time()), range.session().info().simulated());
    }

    @Override
    public @Nullable SampleBlock next() {
      SampleBlock block = begun ? reader.next() : first;
      begun = true;
      return block == null
          ? null
          : block.movedTo(block.firstSample() - first.firstSample(), block.time());
    }

    @Override
    public List<Annotation> annotations() {
      long shift = first.firstSample() - range.session().extent().firstSample();
      long length = range.endSample() - first.firstSample();
      List<Annotation> kept = new ArrayList<>();
      for (Annotation each : annotations) {
        long from = each.sample() - shift;
        long to = from + layout.samples(each.seconds());
        if (from < length && (from >= 0 || to > 0)) {
          long start = Math.max(0, from);
          kept.add(
              new Annotation(start, (Math.min(length, to) - start) / layout.rate(), each.text()));
        }
      }
      return kept;
    }

    @Override
    public void close() {
      reader.close();
    }
  }
}

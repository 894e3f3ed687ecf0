package org.affectstream.core.recording.xdf;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.StampedSample;
import org.affectstream.core.recording.reading.StampedSamples;
import org.affectstream.core.recording.reading.TimedMarker;
import org.affectstream.core.recording.text.InputFiles;
import org.jspecify.annotations.Nullable;

/** The samples of one stream, stamped by the recorder's clock. */
final class XdfSamples implements StampedSamples {
  private final ReadContext context;
  private final XdfIndex index;
  private final XdfStream stream;
  private final StreamClock clock;
  private final StreamCursor cursor;
  private final int[] wanted;
  private final XdfChunks chunks;

  XdfSamples(ReadContext context, XdfIndex index, XdfStream stream, List<EegSignal> eeg)
      throws IOException {
    this.context = context;
    this.index = index;
    this.stream = stream;
    this.clock = index.clockOf(stream.id());
    this.cursor = new StreamCursor(stream, context);
    this.wanted = eeg.stream().mapToInt(EegSignal::index).toArray();
    this.chunks = new XdfChunks(context.silent()); // Making the index has told of any damage.
  }

  @Override
  public @Nullable StampedSample next() {
    try {
      while (!cursor.next()) {
        if (!chunks.next()) {
          return null;
        }
        if (chunks.tag() == XdfChunks.SAMPLES && chunks.stream() == stream.id()) {
          chunks.content().ifPresent(content -> cursor.enter(content, chunks.place()));
        }
      }
    } catch (IOException e) {
      throw InputFiles.unreadable(context.file(), e);
    }
    double[] values = new double[wanted.length];
    Arrays.setAll(values, c -> cursor.value(wanted[c]));
    return new StampedSample(
        values,
        clock.corrected(chunks.number(), cursor.time()),
        Double.NaN,
        chunks.number(),
        List.of());
  }

  @Override
  public List<TimedMarker> timedMarkers() {
    return index.markers();
  }

  @Override
  public String place(StampedSample sample) {
    return "chunk " + sample.position();
  }

  @Override
  public void close() {
    chunks.close();
  }
}

package org.affectstream.core.recording.reading;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.recording.Annotation;
import org.jspecify.annotations.Nullable;

/** A file's samples, one at a time. */
public interface StampedSamples extends AutoCloseable {
  /** Null at the end, and from then on. */
  @Nullable StampedSample next();

  /** The next samples, up to so many. */
  default List<StampedSample> take(int most) {
    List<StampedSample> taken = new ArrayList<>();
    for (StampedSample sample; taken.size() < most && (sample = next()) != null; ) {
      taken.add(sample);
    }
    return taken;
  }

  /** Markers that the file keeps apart from the samples. */
  default List<TimedMarker> timedMarkers() {
    return List.of();
  }

  /** Once the end is reached: the markers that follow the last sample. */
  default List<Annotation> lastMarkers() {
    return List.of();
  }

  /** Where the sample stands in the file, such as "line 7". */
  String place(StampedSample sample);

  @Override
  void close();
}

package org.affectstream.core.recording.reading;

import org.jspecify.annotations.Nullable;

/** A file's samples, one at a time. */
public interface StampedSamples extends AutoCloseable {
  /** Null at the end, and from then on. */
  @Nullable StampedSample next();

  /** Where the sample stands in the file, such as "line 7". */
  String place(StampedSample sample);

  @Override
  void close();
}

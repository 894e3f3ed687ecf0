package org.affectstream.core.recording.reading;

import org.affectstream.core.signal.SampleBlock;

/** A file's samples, which can be read from any index. */
public interface IndexedSamples extends AutoCloseable {
  /** Samples on each channel. */
  long length();

  /**
   * From one up to {@code most} samples, all of which exist. The block's index and time are unset.
   */
  SampleBlock read(long first, int most);

  @Override
  void close();
}

package org.affectstream.core.recording;

import java.util.List;
import java.util.OptionalLong;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** An open recording, read once from start to end. Memory does not grow with its length. */
public interface Recording extends AutoCloseable {
  RecordingInfo info();

  /**
   * The next block, of any length, or null at the end. The first starts at sample 0, and a jump in
   * the index is a gap. A recording without a date starts at time 0.
   */
  @Nullable SampleBlock next();

  /**
   * A hint that nothing before this sample is wanted. A format that can seek does so; the next
   * block may still start earlier.
   */
  default void skipTo(long sample) {}

  /**
   * The index of the sample that other programs count as this one from 0. They differ after a break
   * that the format marks but gives no time of its own.
   */
  default long indexOf(long stored) {
    return stored;
  }

  /**
   * How many samples it stores, if that is known without reading them and none has a time of its
   * own.
   */
  default OptionalLong storedLength() {
    return OptionalLong.empty();
  }

  /**
   * The annotations and triggers met so far, in the order met; all of them once the end is reached.
   */
  List<Annotation> annotations();

  @Override
  void close();
}

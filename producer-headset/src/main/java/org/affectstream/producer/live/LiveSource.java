package org.affectstream.producer.live;

import java.io.IOException;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;

/**
 * Where a live headset's samples come from. One thread calls {@link #connect}, then {@link #read}
 * again and again, then {@link #disconnect}, and starts over after a failure.
 *
 * <p>An {@link IOException} gives the cause in plain words, and means that it is worth trying
 * again. Any other exception ends the headset.
 */
public interface LiveSource {
  /**
   * Takes the samples. A jump in their index is a loss. A block with another layout than the one
   * before starts a new session, and may have any index.
   */
  interface Sink {
    void accept(Layout layout, SampleBlock block);
  }

  /** As the command line spells it, such as {@code serial:COM3}. */
  String address();

  /** What is known or assumed before it is connected. */
  String describe();

  boolean simulated();

  void connect() throws IOException;

  /** Waits a moment, about 0.1 s at most, and hands on the samples that are now certain. */
  void read(Sink sink) throws IOException;

  /** Lets go, and hands on what was held back. Whatever comes later comes after a gap. */
  void disconnect(Sink sink);

  /** Frames so far that arrived, but had to be dropped. */
  default long damaged() {
    return 0;
  }
}

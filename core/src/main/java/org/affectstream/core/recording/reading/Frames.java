package org.affectstream.core.recording.reading;

import java.nio.ByteBuffer;
import java.util.List;
import org.affectstream.core.signal.SampleBlock;

/**
 * Samples that are stored instant by instant. A frame is one value of each signal.
 *
 * @param signals how many a frame has, EEG or not
 */
public record Frames(NumberType type, int signals) {
  public int bytes() {
    return signals * type.bytes();
  }

  /** How many frames to read at a time. */
  public int perRead() {
    return Math.max(1, 2 * ReadContext.BLOCK_VALUES / signals);
  }

  public double value(ByteBuffer frames, int frame, int signal) {
    return type.read(frames, frame * bytes() + signal * type.bytes());
  }

  /** The EEG of all the frames in the buffer. The block's index and time are unset. */
  public SampleBlock block(ByteBuffer frames, List<EegSignal> eeg) {
    int length = frames.limit() / bytes();
    double[] values = new double[eeg.size() * length];
    for (int c = 0; c < eeg.size(); c++) {
      int signal = eeg.get(c).index();
      for (int i = 0; i < length; i++) {
        values[c * length + i] = value(frames, i, signal);
      }
    }
    return type.block(length, values);
  }
}

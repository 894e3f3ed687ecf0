package org.affectstream.core.recording.reading;

import java.nio.ByteBuffer;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Channel;

/** A way of storing a sample in a binary file. */
public enum NumberType {
  INT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  INT64(8),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  public int bytes() {
    return bytes;
  }

  /** Whether every value is an int, and so can travel as a count. */
  public boolean isCount() {
    return this == INT8 || this == INT16 || this == UINT16 || this == INT32;
  }

  /** The value at that byte, in the buffer's byte order. */
  public double read(ByteBuffer buffer, int at) {
    return switch (this) {
      case INT8 -> buffer.get(at);
      case INT16 -> buffer.getShort(at);
      case UINT16 -> Short.toUnsignedInt(buffer.getShort(at));
      case INT32 -> buffer.getInt(at);
      case INT64 -> (double) buffer.getLong(at);
      case FLOAT32 -> buffer.getFloat(at);
      case FLOAT64 -> buffer.getDouble(at);
    };
  }

  /**
   * A channel of this type. Signed 16-bit samples clip at their ends; for others that is unknown.
   */
  public Channel channel(EegSignal signal, double scale, double offset, ReadContext context) {
    if (!Double.isFinite(scale) || scale == 0 || !Double.isFinite(offset)) {
      throw context.refusal(
          "channel " + InputFiles.quote(signal.label()),
          "its resolution (" + scale + " uV) is impossible; leave it out with --channels");
    }
    return this == INT16
        ? new Channel(
            signal.label(), signal.site(), scale, offset, Short.MIN_VALUE, Short.MAX_VALUE)
        : new Channel(
            signal.label(),
            signal.site(),
            scale,
            offset,
            Double.NEGATIVE_INFINITY,
            Double.POSITIVE_INFINITY);
  }
}

package org.affectstream.core.recording.reading;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.SampleBlock;

/** A way of storing a sample in a binary file. */
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT24(3),
  UINT24(3),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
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
    return bytes < Integer.BYTES || this == INT32;
  }

  /** The value at that byte, in the buffer's byte order. */
  public double read(ByteBuffer buffer, int at) {
    return switch (this) {
      case INT8 -> buffer.get(at);
      case UINT8 -> Byte.toUnsignedInt(buffer.get(at));
      case INT16 -> buffer.getShort(at);
      case UINT16 -> Short.toUnsignedInt(buffer.getShort(at));
      case INT24 -> threeBytes(buffer, at);
      case UINT24 -> threeBytes(buffer, at) & 0xFFFFFF;
      case INT32 -> buffer.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case UINT64 -> (double) buffer.getLong(at) + (buffer.getLong(at) < 0 ? 0x1p64 : 0);
      case INT64 -> (double) buffer.getLong(at);
      case FLOAT32 -> buffer.getFloat(at);
      case FLOAT64 -> buffer.getDouble(at);
    };
  }

  private static int threeBytes(ByteBuffer buffer, int at) {
    int high = buffer.order() == ByteOrder.BIG_ENDIAN ? 0 : 2;
    return buffer.get(at + high) << 16
        | (buffer.get(at + 1) & 0xFF) << 8
        | (buffer.get(at + 2 - high) & 0xFF);
  }

  /** A block of values of this type, with its index and time unset. Shape [channels * length]. */
  public SampleBlock block(int length, double[] values) {
    return isCount()
        ? SampleBlock.ofCounts(
            0, 0, length, Arrays.stream(values).mapToInt(value -> (int) value).toArray())
        : SampleBlock.ofValues(0, 0, length, values);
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

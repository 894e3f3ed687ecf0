package org.affectstream.core.recording.files;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Builds XDF files chunk by chunk. */
final class XdfBytes {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  XdfBytes() {
    out.writeBytes("XDF:".getBytes(StandardCharsets.US_ASCII));
  }

  XdfBytes header(int stream, String xml) {
    return chunk(2, stream, xml.getBytes(StandardCharsets.UTF_8));
  }

  /** A stream of one float channel at Cz, in millivolts. */
  XdfBytes eeg(int stream, String name, double rate) {
    return header(
        stream,
        "<info><name>"
            + name
            + "</name><type>EEG</type><channel_count>1</channel_count><nominal_srate>"
            + rate
            + "</nominal_srate><channel_format>float32</channel_format><desc><channels><channel><label>Cz</label><unit>millivolts</unit></channel></channels></desc></info>");
  }

  XdfBytes markers(int stream) {
    return header(
        stream,
        "<info><name>cues</name><type>Markers</type><channel_count>1</channel_count><nominal_srate>0</nominal_srate><channel_format>string</channel_format></info>");
  }

  /** Samples whose value is their number in the chunk. A time of NaN is left out. */
  XdfBytes samples(int stream, int count, IntToDoubleFunction time) {
    byte[] bytes = new byte[5 + 13 * count];
    ByteBuffer content =
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).put((byte) 4).putInt(count);
    for (int i = 0; i < count; i++) {
      double stamp = time.applyAsDouble(i);
      (Double.isNaN(stamp) ? content.put((byte) 0) : content.put((byte) 8).putDouble(stamp))
          .putFloat(i);
    }
    return chunk(3, stream, Arrays.copyOf(bytes, content.position()));
  }

  XdfBytes marker(int stream, double time, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return chunk(
        3,
        stream,
        buffer(13 + bytes.length)
            .put(new byte[] {1, 1, 8})
            .putDouble(time)
            .put((byte) 1)
            .put((byte) bytes.length)
            .put(bytes)
            .array());
  }

  XdfBytes offset(int stream, double time, double offset) {
    return chunk(4, stream, buffer(16).putDouble(time).putDouble(offset).array());
  }

  XdfBytes chunk(int tag, int stream, byte[] content) {
    out.writeBytes(
        buffer(11)
            .put((byte) 4)
            .putInt(6 + content.length)
            .putShort((short) tag)
            .putInt(stream)
            .array());
    out.writeBytes(content);
    return this;
  }

  byte[] bytes() {
    return out.toByteArray();
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

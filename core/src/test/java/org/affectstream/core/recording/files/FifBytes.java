package org.affectstream.core.recording.files;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.affectstream.core.recording.reading.NumberType;

/** Builds a FIF file tag by tag. */
final class FifBytes {
  private static final int FIRST_SAMPLE = 1000;
  private static final Map<NumberType, Integer> TYPES =
      Map.of(
          NumberType.INT16, 2, NumberType.INT32, 3, NumberType.FLOAT32, 4, NumberType.FLOAT64, 5);

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /**
   * With an eye channel and a trigger channel after the EEG.
   *
   * @param annotated whether the codes are annotations, and not in the trigger channel
   */
  static byte[] of(Made made, NumberType type, int perBuffer, boolean annotated) {
    int n = made.channels();
    FifBytes file =
        new FifBytes()
            .tag(100, 31, ByteBuffer.allocate(20).putInt(0x10003).array())
            .integer(101, -1)
            .integer(104, 100)
            .integer(104, 101);
    file.integer(200, n + 2)
        .floats(201, made.rate())
        .floats(235, 60)
        .tag(204, 3, ByteBuffer.allocate(8).putInt(1_700_000_000).array());
    for (int c = 0; c < n + 2; c++) {
      ByteBuffer entry =
          ByteBuffer.allocate(96)
              .putInt(c + 1)
              .putInt(c + 1)
              .putInt(c < n ? 2 : c == n ? 202 : 3)
              .putFloat(c > n ? 1 : 0.5f)
              .putFloat(c > n ? 1 : 0.5e-6f)
              .putInt(72, 107);
      file.tag(
          203,
          30,
          BinaryFiles.text(entry, 80, c < n ? made.labels().get(c) : c == n ? "F8" : "STI 014")
              .array());
    }
    file.integer(105, 101);
    if (annotated) {
      double[] onsets =
          made.codes().keySet().stream()
              .mapToDouble(sample -> (sample + FIRST_SAMPLE) / (double) made.rate())
              .toArray();
      String texts =
          made.codes().values().stream().map(String::valueOf).collect(Collectors.joining(":"));
      file.integer(104, 3810)
          .floats(3568, onsets)
          .floats(3569, onsets)
          .tag(206, 10, texts.getBytes(StandardCharsets.UTF_8));
      file.tag(204, 5, ByteBuffer.allocate(16).putDouble(1.7e9).array()).integer(105, 3810);
    }
    file.integer(104, 102).integer(208, FIRST_SAMPLE);
    for (int first = 0; first < made.length(); first += perBuffer) {
      ByteBuffer buffer = ByteBuffer.allocate(perBuffer * (n + 2) * type.bytes());
      for (int i = first; i < Math.min(made.length(), first + perBuffer); i++) {
        for (int c = 0; c <= n; c++) {
          BinaryFiles.put(buffer, type, made.count(c, i));
        }
        BinaryFiles.put(buffer, type, annotated ? 0 : made.codeAt(i));
      }
      file.tag(300, TYPES.get(type), BinaryFiles.written(buffer));
    }
    file.integer(105, 102).integer(105, 100);
    file.out.writeBytes(ByteBuffer.allocate(16).putInt(108).putInt(12, -1).array());
    return file.out.toByteArray();
  }

  private FifBytes integer(int kind, int value) {
    return tag(kind, 3, ByteBuffer.allocate(4).putInt(value).array());
  }

  private FifBytes floats(int kind, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length);
    Arrays.stream(values).forEach(value -> bytes.putFloat((float) value));
    return tag(kind, 4, bytes.array());
  }

  private FifBytes tag(int kind, int type, byte[] value) {
    out.writeBytes(ByteBuffer.allocate(16).putInt(kind).putInt(type).putInt(value.length).array());
    out.writeBytes(value);
    return this;
  }
}

package org.affectstream.core.recording.files;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.recording.reading.NumberType;

/** Writes a made-up recording as GDF, EGI simple binary and Neuroscan CNT. */
final class BinaryFiles {
  private BinaryFiles() {}

  /** The types are GDF's: 3 and 5 for integers, 16 and 17 for floats, 279 for 24 bits. */
  static byte[] gdf(Made made, String version, int type, int perRecord) {
    boolean old = version.startsWith("1");
    int n = made.channels();
    int events = made.codes().size();
    ByteBuffer file =
        ByteBuffer.allocate(256 * (n + 1) + 8 * n * made.length() + 8 + 12 * events)
            .order(ByteOrder.LITTLE_ENDIAN);
    text(file, 0, "GDF " + version + "X Jane_Example");
    if (old) {
      text(file, 168, "2024032119050025").putLong(184, 256L * (n + 1));
    } else {
      file.putLong(168, 739_332L << 32 | 3L << 30).putShort(184, (short) (n + 1));
    }
    file.putLong(236, made.length() / perRecord).putInt(252, n);
    if (version.compareTo("2.21") < 0) {
      file.putInt(244, perRecord).putInt(248, made.rate());
    } else {
      file.putDouble(244, perRecord / (double) made.rate());
    }
    for (int c = 0; c < n; c++) {
      text(file, 256 + 16 * c, made.labels().get(c));
      file.putDouble(256 + 104 * n + 8 * c, -32768 * Made.STEP)
          .putDouble(256 + 112 * n + 8 * c, 32767 * Made.STEP);
      if (old) {
        text(file, 256 + 96 * n + 8 * c, "uV")
            .putLong(256 + 120 * n + 8 * c, -32768)
            .putLong(256 + 128 * n + 8 * c, 32767);
      } else {
        file.putShort(256 + 102 * n + 2 * c, (short) 4275)
            .putDouble(256 + 120 * n + 8 * c, -32768)
            .putDouble(256 + 128 * n + 8 * c, 32767);
      }
      file.putInt(256 + 216 * n + 4 * c, perRecord).putInt(256 + 220 * n + 4 * c, type);
    }
    file.position(256 * (n + 1));
    NumberType stored =
        Map.of(
                3,
                NumberType.INT16,
                5,
                NumberType.INT32,
                16,
                NumberType.FLOAT32,
                17,
                NumberType.FLOAT64)
            .getOrDefault(type, NumberType.INT24);
    for (int i = 0; i < n * made.length(); i++) {
      put(
          file,
          stored,
          made.count(i / perRecord % n, i / perRecord / n * perRecord + i % perRecord));
    }
    file.putInt(3 | (old ? made.rate() : events) << 8)
        .putInt(old ? events : Float.floatToIntBits(made.rate()));
    made.codes().keySet().forEach(sample -> file.putInt(sample + 1));
    made.codes().values().forEach(code -> file.putShort(code.shortValue()));
    file.position(file.position() + 2 * events);
    made.codes().keySet().forEach(sample -> file.putInt(made.rate() / 2));
    return written(file);
  }

  /** Versions 2, 4 and 6 are continuous; 3, 5 and 7 are here two segments, calm and tense. */
  static byte[] egi(Made made, int version) {
    NumberType type =
        List.of(NumberType.INT16, NumberType.FLOAT32, NumberType.FLOAT64).get(version / 2 - 1);
    boolean counts = type == NumberType.INT16;
    int perSegment = made.length() / (1 + version % 2);
    List<Integer> codes = made.codes().values().stream().distinct().toList();
    ByteBuffer file =
        ByteBuffer.allocate(200 + 8 * (made.channels() + codes.size()) * made.length())
            .putInt(version);
    IntStream.of(2024, 3, 21, 19, 5, 0).forEach(field -> file.putShort((short) field));
    file.putInt(250);
    IntStream.of(made.rate(), made.channels(), 1, counts ? 12 : 0, counts ? 1024 : 0)
        .forEach(field -> file.putShort((short) field));
    if (version % 2 == 1) {
      file.putShort((short) 2)
          .put("\4calm\5tense".getBytes(StandardCharsets.US_ASCII))
          .putShort((short) 2);
    }
    file.putInt(perSegment).putShort((short) codes.size());
    codes.forEach(code -> file.put((code + "   ").getBytes(StandardCharsets.US_ASCII)));
    for (int i = 0; i < made.length(); i++) {
      if (version % 2 == 1 && i % perSegment == 0) {
        file.putShort((short) (1 + i / perSegment)).putInt(0);
      }
      for (int c = 0; c < made.channels(); c++) {
        put(file, type, made.count(c, i) * (counts ? 1 : Made.STEP));
      }
      for (int code : codes) {
        put(file, type, made.codeAt(i) == code || made.codeAt(i - 1) == code ? 1 : 0);
      }
    }
    return written(file);
  }

  /** With no count of samples in its header. */
  static byte[] cnt(Made made, NumberType type) {
    int start = 900 + 75 * made.channels();
    int frame = type.bytes() * made.channels();
    int gain = type == NumberType.INT32 ? 64 : 1;
    ByteBuffer file =
        ByteBuffer.allocate(start + frame * made.length() + 9 + 8 * made.codes().size())
            .order(ByteOrder.LITTLE_ENDIAN);
    text(file, 0, "Version 3.0")
        .putShort(370, (short) made.channels())
        .putShort(376, (short) made.rate())
        .putInt(886, start + frame * made.length());
    for (int c = 0; c < made.channels(); c++) {
      text(file, 900 + 75 * c, made.labels().get(c))
          .putFloat(959 + 75 * c, 204.8f)
          .putFloat(971 + 75 * c, (float) Made.STEP / gain);
    }
    file.position(start);
    for (int i = 0; i < made.channels() * made.length(); i++) {
      put(file, type, gain * made.count(i % made.channels(), i / made.channels()));
    }
    file.put((byte) 1).putInt(8 * made.codes().size()).putInt(0);
    made.codes().forEach((sample, code) -> file.putInt(code).putInt(start + frame * (sample + 1)));
    return file.array();
  }

  static void put(ByteBuffer file, NumberType type, double value) {
    switch (type) {
      case INT16 -> file.putShort((short) value);
      case INT24 -> file.put((byte) (int) value).putShort((short) ((int) value >> 8));
      case INT32 -> file.putInt((int) value);
      case FLOAT32 -> file.putFloat((float) value);
      default -> file.putDouble(value);
    }
  }

  static byte[] written(ByteBuffer file) {
    byte[] bytes = new byte[file.position()];
    file.get(0, bytes);
    return bytes;
  }

  static ByteBuffer text(ByteBuffer file, int at, String text) {
    return file.put(at, text.getBytes(StandardCharsets.US_ASCII));
  }
}

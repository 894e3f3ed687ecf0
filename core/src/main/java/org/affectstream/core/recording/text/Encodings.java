package org.affectstream.core.recording.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.input.ReaderInputStream;

/** Brings text to UTF-8, however it was saved. */
public final class Encodings {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final int PROBE_BYTES = 64;

  private Encodings() {}

  /**
   * The stream without its byte-order mark, and transcoded if it is UTF-16 or UTF-32. Bytes in a
   * legacy code page pass unchanged, for {@link #decode}. The stream must support marks.
   */
  static InputStream narrow(InputStream in) throws IOException {
    in.mark(PROBE_BYTES);
    byte[] head = in.readNBytes(PROBE_BYTES);
    in.reset();
    for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
      Charset charset = Charset.forName(name);
      byte[] mark = "\uFEFF".getBytes(charset);
      if (Arrays.equals(head, 0, Math.min(head.length, mark.length), mark, 0, mark.length)) {
        in.skipNBytes(mark.length);
        return charset.equals(StandardCharsets.UTF_8) ? in : transcoded(in, charset);
      }
    }
    if (zeroAtEverySecond(head, 1)) {
      return transcoded(in, StandardCharsets.UTF_16LE);
    }
    return zeroAtEverySecond(head, 0) ? transcoded(in, StandardCharsets.UTF_16BE) : in;
  }

  /** As UTF-8 if the bytes are that, and otherwise as Windows-1252. */
  public static String decode(byte[] bytes, int from, int to) {
    return new String(
        bytes, from, to - from, isUtf8(bytes, from, to) ? StandardCharsets.UTF_8 : WINDOWS_1252);
  }

  /** The same for a range of a buffer. */
  public static String decode(ByteBuffer buffer, int from, int to) {
    byte[] bytes = new byte[to - from];
    buffer.get(from, bytes);
    return decode(bytes, 0, bytes.length);
  }

  /** A text field of a binary header, up to its first zero and without padding. */
  public static String field(ByteBuffer buffer, int from, int length) {
    int end = from;
    while (end < from + length && buffer.get(end) != 0) {
      end++;
    }
    return decode(buffer, from, end).strip();
  }

  static boolean isUtf8(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      if (bytes[i] < 0) {
        return !StandardCharsets.UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes, i, to - i), CharBuffer.allocate(to - i), true)
            .isError();
      }
    }
    return true;
  }

  private static boolean zeroAtEverySecond(byte[] head, int first) {
    int pairs = head.length / 2;
    int matching = 0;
    for (int i = 0; i < pairs; i++) {
      if (head[2 * i + first] == 0 && head[2 * i + 1 - first] != 0) {
        matching++;
      }
    }
    return pairs > 1 && matching * 4 >= pairs * 3;
  }

  private static InputStream transcoded(InputStream in, Charset charset) throws IOException {
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(in, charset))
        .setCharset(StandardCharsets.UTF_8)
        .get();
  }
}

package org.affectstream.store.parquet;

import java.nio.ByteBuffer;

/** Numbers in seven bits a byte, the lowest first, as Parquet's encodings write them. */
final class Varints {
  private Varints() {}

  static void put(int unsigned, ByteBuffer out) {
    int rest = unsigned;
    for (; (rest & ~0x7F) != 0; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }

  static int get(ByteBuffer in) {
    int unsigned = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      unsigned |= (next & 0x7F) << shift;
      if (next >= 0) {
        return unsigned;
      }
    }
  }

  static void putSigned(int number, ByteBuffer out) {
    put((number << 1) ^ (number >> 31), out);
  }

  static int getSigned(ByteBuffer in) {
    int zigzag = get(in);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}

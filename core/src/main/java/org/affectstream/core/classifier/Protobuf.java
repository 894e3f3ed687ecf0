package org.affectstream.core.classifier;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.affectstream.core.base.InputException;

/**
 * One message in Protocol Buffers' wire format, split into its fields. That is enough to look into
 * an ONNX file before ONNX Runtime, which may be absent, acts on anything in it.
 */
final class Protobuf {
  private static final int VARINT = 0;
  private static final int FIXED_64 = 1;
  private static final int LENGTH_DELIMITED = 2;
  private static final int FIXED_32 = 5;

  /** For a varint, the bytes are its own encoding, so packed and unpacked lists read alike. */
  private record Field(long number, ByteBuffer bytes) {}

  private final List<Field> fields = new ArrayList<>();

  /**
   * Keeps only the wanted fields, since a forest's weights are millions of tiny ones.
   *
   * @throws InputException unless the bytes are a whole message
   */
  Protobuf(ByteBuffer bytes, Set<Integer> wanted) {
    ByteBuffer in = bytes.slice();
    while (in.hasRemaining()) {
      long tag = varint(in);
      long length =
          switch ((int) (tag & 7)) {
            case VARINT -> lengthOfVarint(in);
            case FIXED_64 -> Long.BYTES;
            case LENGTH_DELIMITED -> varint(in);
            case FIXED_32 -> Integer.BYTES;
            default -> throw damaged();
          };
      if (length < 0 || length > in.remaining() || tag >>> 3 == 0 || tag >>> 32 != 0) {
        throw damaged();
      }
      if (wanted.contains((int) (tag >>> 3))) {
        fields.add(new Field(tag >>> 3, in.slice(in.position(), (int) length)));
      }
      in.position(in.position() + (int) length);
    }
  }

  List<ByteBuffer> all(int number) {
    return fields.stream()
        .filter(field -> field.number() == number)
        .map(field -> field.bytes().slice())
        .toList();
  }

  List<String> texts(int number) {
    return all(number).stream()
        .map(bytes -> StandardCharsets.UTF_8.decode(bytes).toString())
        .toList();
  }

  /** Empty if the field is absent. If it is repeated, the last one counts. */
  String text(int number) {
    return texts(number).stream().reduce("", (earlier, later) -> later);
  }

  List<Long> integers(int number) {
    List<Long> integers = new ArrayList<>();
    for (ByteBuffer bytes : all(number)) {
      while (bytes.hasRemaining()) {
        integers.add(varint(bytes));
      }
    }
    return integers;
  }

  static InputException damaged() {
    return new InputException("is not an ONNX file, or is cut short");
  }

  private static int lengthOfVarint(ByteBuffer in) {
    int start = in.position();
    varint(in);
    int length = in.position() - start;
    in.position(start);
    return length;
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && in.hasRemaining(); shift += 7) {
      byte next = in.get();
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw damaged();
  }
}

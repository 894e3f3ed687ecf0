package org.affectstream.schemas;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Walks an Avro body without allocating, and refuses it unless every length in it is true.
 *
 * <p>Avro's reader believes the lengths, so that six bytes can make it ask for gigabytes. After
 * this walk every string lies inside the record, and all collections together have no more items
 * than the record has bytes, so time and memory are proportional to its size.
 */
final class RecordBounds {
  private static final int DEEPEST = 32;

  private final byte[] bytes;
  private int position;
  private long itemsAllowed;

  private RecordBounds(byte[] bytes, int start) {
    this.bytes = bytes;
    this.position = start;
    this.itemsAllowed = bytes.length;
  }

  static void check(Schema written, byte[] bytes, int start) {
    RecordBounds walk = new RecordBounds(bytes, start);
    walk.value(written, 0);
    if (walk.position < bytes.length) {
      throw new SerializationException(
          "it has " + (bytes.length - walk.position) + " bytes too many for its schema");
    }
  }

  private void value(Schema schema, int depth) {
    if (depth > DEEPEST) {
      throw new SerializationException("it is nested more than " + DEEPEST + " deep");
    }
    switch (schema.getType()) {
      case NULL -> {}
      case BOOLEAN -> skip(1);
      case FLOAT -> skip(Float.BYTES);
      case DOUBLE -> skip(Double.BYTES);
      case INT, LONG, ENUM -> number();
      case STRING, BYTES -> skip(number());
      case FIXED -> skip(schema.getFixedSize());
      case ARRAY -> items(schema.getElementType(), false, depth + 1);
      case MAP -> items(schema.getValueType(), true, depth + 1);
      case UNION -> value(branch(schema.getTypes()), depth + 1);
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          value(field.schema(), depth + 1);
        }
      }
    }
  }

  private Schema branch(List<Schema> branches) {
    long index = number();
    if (index < 0 || index >= branches.size()) {
      throw new SerializationException(
          "it is damaged: a union before byte " + position + " has no branch " + index);
    }
    return branches.get((int) index);
  }

  /** Items come in blocks. A negative count is followed by the block's size, for skipping it. */
  private void items(Schema item, boolean keyed, int depth) {
    for (long count = number(); count != 0; count = number()) {
      long size = count < 0 ? number() : 0;
      int start = position;
      block(item, Math.abs(count), keyed, depth);
      if (count < 0 && size != position - start) {
        throw falseLength(size);
      }
    }
  }

  private void block(Schema item, long count, boolean keyed, int depth) {
    if (count < 0 || count > itemsAllowed) {
      throw falseLength(count);
    }
    itemsAllowed -= count;
    for (long i = 0; i < count; i++) {
      if (keyed) {
        skip(number());
      }
      value(item, depth);
    }
  }

  /** A zigzag varint. */
  private long number() {
    long bits = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (position == bytes.length) {
        throw new SerializationException("it is cut short, after " + bytes.length + " bytes");
      }
      byte next = bytes[position++];
      bits |= (long) (next & 0x7F) << shift;
      if (next >= 0) {
        return (bits >>> 1) ^ -(bits & 1);
      }
    }
    throw new SerializationException(
        "it is damaged: a number before byte " + position + " has no end");
  }

  private void skip(long length) {
    if (length < 0 || length > bytes.length - position) {
      throw falseLength(length);
    }
    position += (int) length;
  }

  private SerializationException falseLength(long length) {
    return new SerializationException(
        "it is cut short or damaged: at byte "
            + position
            + " of "
            + bytes.length
            + " it claims a length of "
            + length);
  }
}

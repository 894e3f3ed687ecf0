package org.affectstream.schemas;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cursor that reads or writes Avro's binary forms in an array. Reading checks a length before it
 * allocates, takes only arrays of one block, and throws {@link IndexOutOfBoundsException}
 * otherwise.
 */
final class AvroBytes {
  private static final VarHandle DOUBLES =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes;
  private int position;

  AvroBytes(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  int position() {
    return position;
  }

  byte[] bytesSince(int start) {
    return Arrays.copyOfRange(bytes, start, position);
  }

  /** A zigzag varint. */
  long readLong() {
    long bits = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = bytes[position++];
      bits |= (long) (next & 0x7F) << shift;
      if (next >= 0) {
        return (bits >>> 1) ^ -(bits & 1);
      }
    }
    throw new IndexOutOfBoundsException();
  }

  int readInt() {
    int bits = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += 7) {
      byte next = bytes[position++];
      bits |= (next & 0x7F) << shift;
      if (next >= 0) {
        if (shift == 28 && next > 0x0F) {
          break;
        }
        return (bits >>> 1) ^ -(bits & 1);
      }
    }
    throw new IndexOutOfBoundsException();
  }

  boolean readBoolean() {
    return Objects.checkIndex(bytes[position++], 2) == 1;
  }

  /** Which branch of a union of null and one other type follows. */
  boolean readPresent() {
    return Objects.checkIndex(readInt(), 2) == 1;
  }

  double readDouble() {
    double value = (double) DOUBLES.get(bytes, position);
    position += Double.BYTES;
    return value;
  }

  String readString() {
    int length = readCount(1);
    position += length;
    return new String(bytes, position - length, length, StandardCharsets.UTF_8);
  }

  void skipString() {
    int length = readCount(1);
    position += length;
  }

  int[] readInts() {
    int[] numbers = new int[readCount(1)];
    int end = ShortVarints.read(bytes, position, numbers);
    if (end == ShortVarints.GAVE_UP) {
      Arrays.setAll(numbers, unused -> readInt());
    } else {
      position = end;
    }
    readEnd(numbers.length);
    return numbers;
  }

  double[] readDoubles() {
    double[] numbers = new double[readCount(Double.BYTES)];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = readDouble();
    }
    readEnd(numbers.length);
    return numbers;
  }

  <T> List<T> readList(Supplier<T> item) {
    int count = readCount(1);
    List<T> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(item.get());
    }
    readEnd(count);
    return items;
  }

  /** Returns the number of items. */
  int forEachItem(Runnable readItem) {
    int count = readCount(1);
    for (int i = 0; i < count; i++) {
      readItem.run();
    }
    readEnd(count);
    return count;
  }

  private int readCount(int leastBytesEach) {
    int count = readInt();
    return Objects.checkIndex(count, (bytes.length - position) / leastBytesEach + 1);
  }

  private void readEnd(int count) {
    if (count > 0 && bytes[position++] != 0) {
      throw new IndexOutOfBoundsException();
    }
  }

  void writeLong(long value) {
    reserve(LONGEST_NUMBER);
    putNumber(value);
  }

  void writeBoolean(boolean value) {
    reserve(1);
    bytes[position++] = (byte) (value ? 1 : 0);
  }

  void writeDouble(double value) {
    reserve(Double.BYTES);
    DOUBLES.set(bytes, position, value);
    position += Double.BYTES;
  }

  void writeString(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    writeLong(utf8.length);
    writeRaw(utf8);
  }

  void writeRaw(byte[] raw) {
    reserve(raw.length);
    System.arraycopy(raw, 0, bytes, position, raw.length);
    position += raw.length;
  }

  <T> void writeOptional(@Nullable T value, Consumer<T> write) {
    writeLong(value == null ? 0 : 1);
    if (value != null) {
      write.accept(value);
    }
  }

  void writeInts(int[] numbers) {
    writeLong(numbers.length);
    reserve(5 * numbers.length);
    int end = ShortVarints.write(numbers, bytes, position);
    if (end == ShortVarints.GAVE_UP) {
      Arrays.stream(numbers).forEach(this::putNumber);
    } else {
      position = end;
    }
    writeEnd(numbers.length);
  }

  void writeDoubles(double[] numbers) {
    writeLong(numbers.length);
    reserve(Double.BYTES * numbers.length);
    for (int i = 0; i < numbers.length; i++) {
      DOUBLES.set(bytes, position + Double.BYTES * i, numbers[i]);
    }
    position += Double.BYTES * numbers.length;
    writeEnd(numbers.length);
  }

  <T> void writeList(Collection<T> items, Consumer<T> write) {
    writeLong(items.size());
    items.forEach(write);
    writeEnd(items.size());
  }

  private void writeEnd(int count) {
    if (count > 0) {
      writeLong(0);
    }
  }

  private void putNumber(long value) {
    long bits = (value << 1) ^ (value >> 63);
    while ((bits & ~0x7FL) != 0) {
      bytes[position++] = (byte) (bits | 0x80);
      bits >>>= 7;
    }
    bytes[position++] = (byte) bits;
  }

  private void reserve(int more) {
    if (more > bytes.length - position) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, position + more));
    }
  }
}

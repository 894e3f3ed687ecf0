package org.affectstream.store.parquet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Parquet's DELTA_BINARY_PACKED encoding of whole arrays of 32-bit integers. The library takes one
 * number a call, which for the samples costs more than all else that the store does.
 *
 * <p>After a header come blocks of differences. Each block gives its least difference, and then
 * packs what the others have above that, in miniblocks that each have their own width in bits.
 * Differences wrap around, as the format allows. All buffers must be little-endian, and in the
 * heap.
 */
final class DeltaPacking {
  private static final int BLOCK = 128;
  private static final int MINIBLOCKS = 4;

  /** So many numbers of any width fill whole 32-bit words. */
  private static final int MINIBLOCK = BLOCK / MINIBLOCKS;

  /** Four such numbers fit in a long, beside the seven bits that may be left from before. */
  private static final int WIDEST_IN_FOURS = 14;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private DeltaPacking() {}

  /** The most bytes that so many numbers can take. */
  static int bound(int count) {
    return (count / BLOCK + 2) * (BLOCK * Integer.BYTES + MINIBLOCKS + 5);
  }

  static void encode(int[] numbers, int count, ByteBuffer out) {
    Varints.put(BLOCK, out);
    Varints.put(MINIBLOCKS, out);
    Varints.put(count, out);
    Varints.putSigned(count == 0 ? 0 : numbers[0], out);
    int[] deltas = new int[BLOCK];
    int[] earlier = new int[BLOCK];
    for (int from = 1; from < count; from += BLOCK) {
      int size = Math.min(BLOCK, count - from);
      // The JVM vectorises only loops that use one index on all their arrays.
      System.arraycopy(numbers, from, deltas, 0, size);
      System.arraycopy(numbers, from - 1, earlier, 0, size);
      int least = toDeltas(deltas, earlier, size);
      Varints.putSigned(least, out);
      int widths = out.position();
      out.putInt(0);
      for (int mini = 0; mini * MINIBLOCK < size; mini++) {
        out.put(widths + mini, (byte) pack(deltas, mini * MINIBLOCK, out));
      }
    }
  }

  /**
   * Reads what {@link #encode} or the library's writer wrote. The array has some spare entries at
   * its end.
   */
  static int[] decode(ByteBuffer in, int count) {
    if (Varints.get(in) != BLOCK || Varints.get(in) != MINIBLOCKS) {
      throw new IllegalArgumentException("a page's blocks are of an unknown size");
    }
    if (Varints.get(in) != count) {
      throw new IllegalArgumentException("a page's count does not match its header");
    }
    // Miniblocks are unpacked whole, so the last may run over.
    int[] numbers = new int[count + MINIBLOCK];
    byte[] packed = new byte[MINIBLOCK * Integer.BYTES + Long.BYTES];
    numbers[0] = Varints.getSigned(in);
    for (int done = 1; done < count; ) {
      int least = Varints.getSigned(in);
      int widths = in.getInt();
      for (int mini = 0; mini < MINIBLOCKS && done < count; mini++, done += MINIBLOCK) {
        unpack(in, packed, (widths >>> (Byte.SIZE * mini)) & 0xFF, least, numbers, done);
      }
    }
    return numbers;
  }

  /** Leaves what each difference has above the least one, then zeros, and returns that one. */
  private static int toDeltas(int[] numbers, int[] earlier, int size) {
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < size; i++) {
      numbers[i] -= earlier[i];
      least = Math.min(least, numbers[i]);
    }
    Arrays.fill(numbers, size, BLOCK, least);
    for (int i = 0; i < BLOCK; i++) {
      numbers[i] -= least;
    }
    return least;
  }

  /** Returns the width. */
  private static int pack(int[] deltas, int from, ByteBuffer out) {
    int all = 0;
    for (int i = from; i < from + MINIBLOCK; i++) {
      all |= deltas[i];
    }
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(all);
    int step = width <= WIDEST_IN_FOURS ? 4 : 1;
    byte[] bytes = out.array();
    int at = out.arrayOffset() + out.position();
    long pending = 0;
    int bits = 0;
    // Writing eight bytes each time, and keeping only the whole ones, needs no branch.
    for (int i = from; i < from + MINIBLOCK; i += step) {
      pending |= (step == 1 ? Integer.toUnsignedLong(deltas[i]) : four(deltas, i, width)) << bits;
      bits += step * width;
      LONGS.set(bytes, at, pending);
      at += bits >>> 3;
      pending >>>= bits & ~7;
      bits &= 7;
    }
    out.position(at - out.arrayOffset());
    return width;
  }

  private static long four(int[] deltas, int from, int width) {
    long low = deltas[from] | (deltas[from + 1] << width);
    long high = deltas[from + 2] | (deltas[from + 3] << width);
    return low | (high << (2 * width));
  }

  private static void unpack(
      ByteBuffer in, byte[] packed, int width, int least, int[] numbers, int from) {
    if (width > Integer.SIZE) {
      throw new IllegalArgumentException("a page has numbers of " + width + " bits");
    }
    long mask = (1L << width) - 1;
    int number = numbers[from - 1];
    in.get(packed, 0, width * MINIBLOCK / Byte.SIZE);
    for (int i = 0, bit = 0; i < MINIBLOCK; i++, bit += width) {
      number += least + (int) (((long) LONGS.get(packed, bit >>> 3) >>> (bit & 7)) & mask);
      numbers[from + i] = number;
    }
  }
}

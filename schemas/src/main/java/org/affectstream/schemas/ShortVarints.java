package org.affectstream.schemas;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Whole arrays of zigzag varints of up to four bytes each, which is enough for a 24-bit converter's
 * counts. It gives up on an array that has a longer one.
 */
final class ShortVarints {
  /*
   * A number's bytes are handled as one little-endian word. Only placing the words goes a number at
   * a time. The rest is done in short passes over the whole array, which the JVM vectorises.
   */

  static final int GAVE_UP = -1;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** A byte's top bit says that the number goes on. */
  private static final int GOES_ON = 0x80808080;

  /** So many bytes are searched at once for the ends of numbers: one for each bit of a long. */
  private static final int STRETCH = Long.SIZE;

  private static final int STRETCH_AND_WORD = STRETCH + Integer.BYTES;

  private static final int WRITTEN_AT_ONCE = 256;

  private ShortVarints() {}

  /** Fills the array, and returns the position after its last number, or {@link #GAVE_UP}. */
  static int read(byte[] bytes, int start, int[] numbers) {
    int at = start;
    for (int done = 0; done < numbers.length; ) {
      // Near the end, a padded copy stands in, so that whole words can be read.
      boolean padded = bytes.length - at < STRETCH_AND_WORD;
      byte[] source = padded ? Arrays.copyOfRange(bytes, at, at + STRETCH_AND_WORD) : bytes;
      int from = padded ? 0 : at;
      long ends = endsOfNumbers(source, from);
      int stop = Math.min(numbers.length, done + Long.bitCount(ends));
      int taken = 0;
      for (; done < stop; done++, ends &= ends - 1) {
        numbers[done] = (int) INTS.get(source, from + taken);
        taken = Long.numberOfTrailingZeros(ends) + 1;
      }
      at += taken;
      if (taken == 0 || at > bytes.length) {
        return GAVE_UP;
      }
    }
    if (!allEnd(numbers)) {
      return GAVE_UP;
    }
    fromWords(numbers);
    return at;
  }

  /**
   * Returns the position after the last number, or {@link #GAVE_UP}.
   *
   * @param bytes with room for four bytes a number
   */
  static int write(int[] numbers, byte[] bytes, int start) {
    int[] words = new int[WRITTEN_AT_ONCE];
    int at = start;
    for (int from = 0; from < numbers.length; from += words.length) {
      int count = Math.min(words.length, numbers.length - from);
      System.arraycopy(numbers, from, words, 0, count);
      Arrays.fill(words, count, words.length, 0);
      if (zigzag(words) >>> 28 != 0) {
        return GAVE_UP;
      }
      toWords(words);
      for (int i = 0; i < count; i++) {
        INTS.set(bytes, at, words[i]);
        at += 1 + Integer.bitCount(words[i] & GOES_ON);
      }
    }
    return at;
  }

  /** Has a bit set for each byte of the stretch that is the last of its number. */
  private static long endsOfNumbers(byte[] bytes, int from) {
    long ends = 0;
    for (int i = 0; i < STRETCH; i += Long.BYTES) {
      long tops = ~(long) LONGS.get(bytes, from + i) & 0x8080808080808080L;
      // The product gathers the eight top bits in its highest byte.
      ends |= ((tops * 0x02040810204081L) >>> 56) << i;
    }
    return ends;
  }

  private static boolean allEnd(int[] words) {
    int endless = 0;
    for (int word : words) {
      int pairs = word & (word << 16);
      endless |= pairs & (pairs << 8);
    }
    return endless >= 0;
  }

  /** Drops the bytes of the next numbers, closes the gaps between the sevens, and undoes zigzag. */
  private static void fromWords(int[] words) {
    for (int i = 0; i < words.length; i++) {
      int ends = ~words[i] & GOES_ON;
      words[i] &= ends ^ (ends - 1);
    }
    for (int i = 0; i < words.length; i++) {
      int fourteens = (words[i] & 0x007F007F) | ((words[i] >>> 1) & 0x3F803F80);
      words[i] = (fourteens & 0x3FFF) | ((fourteens >>> 2) & 0x0FFFC000);
    }
    for (int i = 0; i < words.length; i++) {
      words[i] = (words[i] >>> 1) ^ ((words[i] << 31) >> 31);
    }
  }

  /** Returns the bits that any result has. */
  private static int zigzag(int[] numbers) {
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = (numbers[i] << 1) ^ (numbers[i] >> 31);
    }
    int all = 0;
    for (int number : numbers) {
      all |= number;
    }
    return all;
  }

  /** Spreads 28 bits over four bytes, and marks each byte that has more than zeros after it. */
  private static void toWords(int[] words) {
    for (int i = 0; i < words.length; i++) {
      int fourteens = (words[i] & 0x3FFF) | ((words[i] << 2) & 0x3FFF0000);
      words[i] = (fourteens & 0x007F007F) | ((fourteens << 1) & 0x7F007F00);
    }
    for (int i = 0; i < words.length; i++) {
      int later = (words[i] >>> 8) | (words[i] >>> 16) | (words[i] >>> 24);
      words[i] |= (later + 0x7F7F7F) & GOES_ON;
    }
  }
}

package org.affectstream.producer.decode;

import org.affectstream.core.base.InputException;

/**
 * The bit layout of one conversion. Each chip gives nine big-endian 24-bit words: its status (1100,
 * eight lead-off bits of the P inputs, eight of the N inputs, four GPIO bits), then eight channels.
 *
 * @param chips how many follow each other in a frame
 * @param spareBit whether one meaningless bit lies between chips, as in an ADS1298 daisy chain; the
 *     frame is then padded to whole bytes
 */
public record AdsFrame(int chips, boolean spareBit) {
  public static final AdsFrame ONE_CHIP = new AdsFrame(1, false);

  /** Lead-off bits are kept in a long. */
  public static final int MOST_CHIPS = 8;

  static final int MARK = 0xC00000;
  static final int MARK_MASK = 0xF00000;
  private static final int WORD_BITS = 24;
  private static final int CHIP_BITS = WORD_BITS * (1 + AdsChip.CHANNELS);

  public AdsFrame {
    if (chips < 1 || chips > MOST_CHIPS) {
      throw new InputException("there must be 1 to " + MOST_CHIPS + " chips, got " + chips);
    }
  }

  public int channels() {
    return chips * AdsChip.CHANNELS;
  }

  public int bytes() {
    return (firstBit(chips - 1) + CHIP_BITS + 7) / 8;
  }

  /** The frame that the chips send for these counts, with lead-off shown on the P inputs. */
  public byte[] encode(int[] counts, long leadOff) {
    byte[] frame = new byte[bytes()];
    for (int chip = 0; chip < chips; chip++) {
      int off = (int) (leadOff >>> (chip * AdsChip.CHANNELS)) & 0xFF;
      putWord(frame, firstBit(chip), MARK | (off << 12));
      for (int c = 0; c < AdsChip.CHANNELS; c++) {
        putWord(frame, firstBit(chip) + WORD_BITS * (c + 1), counts[chip * AdsChip.CHANNELS + c]);
      }
    }
    return frame;
  }

  Frame decode(byte[] bytes, int at, long lostBefore) {
    int[] counts = new int[channels()];
    long leadOff = 0;
    for (int chip = 0; chip < chips; chip++) {
      int status = status(bytes, at, chip);
      leadOff |= (long) (((status >> 12) | (status >> 4)) & 0xFF) << (chip * AdsChip.CHANNELS);
      for (int c = 0; c < AdsChip.CHANNELS; c++) {
        counts[chip * AdsChip.CHANNELS + c] =
            signed(word(bytes, at, firstBit(chip) + WORD_BITS * (c + 1)));
      }
    }
    return new Frame(lostBefore, counts, leadOff);
  }

  /** Whether every chip's status word starts with its four fixed bits. */
  boolean isMarked(byte[] bytes, int at) {
    for (int chip = 0; chip < chips; chip++) {
      if ((status(bytes, at, chip) & MARK_MASK) != MARK) {
        return false;
      }
    }
    return true;
  }

  int status(byte[] bytes, int at, int chip) {
    return word(bytes, at, firstBit(chip));
  }

  /** The 24 bits that start {@code bit} bits after byte {@code at}. */
  static int word(byte[] bytes, int at, int bit) {
    int i = at + bit / 8;
    int shift = bit % 8;
    int whole = ((bytes[i] & 0xFF) << 16) | ((bytes[i + 1] & 0xFF) << 8) | (bytes[i + 2] & 0xFF);
    return shift == 0
        ? whole
        : ((whole << shift) | ((bytes[i + 3] & 0xFF) >> (8 - shift))) & 0xFFFFFF;
  }

  static int signed(int word) {
    return (word << 8) >> 8;
  }

  private int firstBit(int chip) {
    return chip * (CHIP_BITS + (spareBit ? 1 : 0));
  }

  private static void putWord(byte[] bytes, int bit, int word) {
    int aligned = (word << 8) >>> (bit % 8);
    for (int k = 0; k < (bit % 8 == 0 ? 3 : 4); k++) {
      int i = bit / 8 + k;
      bytes[i] = (byte) (bytes[i] | (aligned >>> (24 - 8 * k)));
    }
  }
}

package org.affectstream.producer.decode;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads what every HackEEG envelope holds: microseconds and a sample number, both 32 bits and
 * little-endian, then an ADS1299 frame.
 */
final class HackEegPayloads {
  static final int BYTES = 35;
  private static final int NUMBER_AT = 4;
  private static final int FRAME_AT = 8;

  /** A longer step is a restart of the board, or damage to the number itself. */
  private static final int LONGEST_LOSS = 1 << 24;

  private boolean started;
  private int latestNumber;

  static boolean isMarked(byte[] bytes, int at) {
    return AdsFrame.ONE_CHIP.isMarked(bytes, at + FRAME_AT);
  }

  Frame read(byte[] bytes, int at) {
    int number = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(at + NUMBER_AT);
    int skipped = started ? number - latestNumber - 1 : 0;
    started = true;
    latestNumber = number;
    return AdsFrame.ONE_CHIP.decode(
        bytes, at + FRAME_AT, skipped < 0 || skipped > LONGEST_LOSS ? 1 : skipped);
  }

  void restart() {
    started = false;
  }
}

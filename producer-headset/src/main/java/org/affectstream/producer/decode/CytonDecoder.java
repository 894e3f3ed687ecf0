package org.affectstream.producer.decode;

import java.util.Arrays;
import java.util.List;

/**
 * OpenBCI Cyton packets: 0xA0, a counter, eight 24-bit channels, six other bytes, and a stop byte
 * from 0xC0 to 0xCF.
 */
public sealed class CytonDecoder extends FixedFrameDecoder permits DaisyDecoder {
  public static final int PACKET_BYTES = 33;

  /** The counter wraps here, so it shows losses only up to a multiple of this. */
  public static final int COUNTER_PERIOD = 256;

  private static final int RUN_LENGTH = 3;
  private static final int NO_COUNTER = -1;

  private int latestCounter = NO_COUNTER;

  public CytonDecoder() {
    super(PACKET_BYTES, RUN_LENGTH);
  }

  @Override
  public List<Frame> finish() {
    List<Frame> frames = super.finish();
    latestCounter = NO_COUNTER;
    return frames;
  }

  @Override
  boolean hasRareStart(byte[] bytes, int at) {
    return bytes[at] == (byte) 0xA0;
  }

  @Override
  boolean isMarked(byte[] bytes, int at) {
    return hasRareStart(bytes, at) && (bytes[at + PACKET_BYTES - 1] & 0xF0) == 0xC0;
  }

  @Override
  boolean continues(byte[] bytes, int at, int next) {
    return hasRareStart(bytes, next) && step(bytes, at, next) == 1;
  }

  /**
   * Steady sample bytes can imitate the marks, but then what passes for the counter stands still.
   */
  @Override
  long doubt(byte[] bytes, int at, int frames) {
    int irregular = 0;
    for (int k = 1; k < frames; k++) {
      irregular += step(bytes, at + (k - 1) * PACKET_BYTES, at + k * PACKET_BYTES) == 1 ? 0 : 1;
    }
    return irregular == frames - 1 ? IMPOSSIBLE : irregular;
  }

  @Override
  final void read(byte[] bytes, int at, long dropped, List<Frame> frames) {
    int counter = bytes[at + 1] & 0xFF;
    long lost = 0;
    if (latestCounter != NO_COUNTER) {
      lost = Math.floorMod(counter - latestCounter - 1, COUNTER_PERIOD);
      lost += COUNTER_PERIOD * Math.max(0, Math.round((double) (dropped - lost) / COUNTER_PERIOD));
    }
    latestCounter = counter;
    int[] counts = new int[AdsChip.CHANNELS];
    Arrays.setAll(counts, c -> AdsFrame.signed(AdsFrame.word(bytes, at + 2 + 3 * c, 0)));
    addPacket(counter, new Frame(lost, counts, 0), frames);
  }

  void addPacket(int counter, Frame packet, List<Frame> frames) {
    frames.add(packet);
  }

  private static int step(byte[] bytes, int at, int next) {
    return (bytes[next + 1] - bytes[at + 1]) & 0xFF;
  }
}

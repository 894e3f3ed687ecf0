package org.affectstream.producer.decode;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Cyton with its Daisy board. A sample is two packets: one with an odd counter for channels 1 to
 * 8, and the next for 9 to 16. A half without its partner is dropped. That is no damage at the
 * start, where the board sends a packet 0 without a partner, nor at the end.
 */
public final class DaisyDecoder extends CytonDecoder {
  private @Nullable Frame firstHalf;
  private boolean seenPacket;
  private boolean seenPair;
  private long packetsSincePair;
  private long loneHalves;

  @Override
  void addPacket(int counter, Frame packet, List<Frame> frames) {
    Frame waiting = firstHalf;
    boolean firstPacket = !seenPacket;
    seenPacket = true;
    boolean odd = counter % 2 == 1;
    firstHalf = odd ? packet : null;
    packetsSincePair += packet.lostBefore() + 1;
    if (odd || waiting == null || packet.lostBefore() > 0) {
      loneHalves += (waiting == null ? 0 : 1) + (odd || firstPacket ? 0 : 1);
      return;
    }
    int[] counts = Arrays.copyOf(waiting.counts(), 2 * AdsChip.CHANNELS);
    System.arraycopy(packet.counts(), 0, counts, AdsChip.CHANNELS, AdsChip.CHANNELS);
    frames.add(new Frame(seenPair ? packetsSincePair / 2 - 1 : 0, counts, 0));
    seenPair = true;
    packetsSincePair = 0;
  }

  @Override
  public List<Frame> finish() {
    List<Frame> frames = super.finish();
    seenPacket = false;
    firstHalf = null;
    seenPair = false;
    return frames;
  }

  @Override
  public long damaged() {
    return super.damaged() + loneHalves;
  }
}

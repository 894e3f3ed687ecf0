package org.affectstream.producer.decode;

import java.util.List;
import org.affectstream.core.base.Feedback;

/** Bare ADS1298 or ADS1299 frames. They have no counter: only damaged frames show as losses. */
public final class AdsDecoder extends FixedFrameDecoder {
  /** The mark has four bits, so noise imitates eight frames once in 2^32 places. */
  private static final int RUN_LENGTH = 8;

  /** Doubt about status words outweighs any distance between samples. */
  private static final int STATUS_WEIGHT_BITS = 32;

  private static final int LEAD_OFF_BITS = 0x0FFFF0;

  private final AdsFrame shape;
  private final Feedback feedback;
  private final int[] latestStatus;
  private int[] latest = {};
  private boolean warned;

  public AdsDecoder(AdsFrame shape, Feedback feedback) {
    super(shape.bytes(), RUN_LENGTH);
    this.shape = shape;
    this.feedback = feedback;
    this.latestStatus = new int[shape.chips()];
  }

  @Override
  boolean isMarked(byte[] bytes, int at) {
    return shape.isMarked(bytes, at);
  }

  @Override
  boolean continues(byte[] bytes, int at, int next) {
    for (int chip = 0; chip < shape.chips(); chip++) {
      if (shape.status(bytes, at, chip) != shape.status(bytes, next, chip)) {
        return false;
      }
    }
    return true;
  }

  /**
   * A true status word starts as zeros and rarely changes. The chips of a frame look alike, so
   * which comes first is told by each channel staying near its last value.
   */
  @Override
  long doubt(byte[] bytes, int at, int frames) {
    long bits = 0;
    for (int chip = 0; chip < shape.chips(); chip++) {
      int first = shape.status(bytes, at, chip);
      bits += Integer.bitCount((first ^ latestStatus[chip]) & LEAD_OFF_BITS);
      for (int k = 1; k < frames; k++) {
        bits +=
            Integer.bitCount(
                (first ^ shape.status(bytes, at + k * shape.bytes(), chip)) & LEAD_OFF_BITS);
      }
    }
    int[] counts = shape.decode(bytes, at, 0).counts();
    long distance = 0;
    for (int c = 0; c < latest.length; c++) {
      distance += Math.abs(counts[c] - latest[c]);
    }
    return (bits << STATUS_WEIGHT_BITS) + distance;
  }

  @Override
  boolean isConvincing(long doubt) {
    return doubt >> STATUS_WEIGHT_BITS == 0;
  }

  @Override
  void read(byte[] bytes, int at, long dropped, List<Frame> frames) {
    Frame frame = shape.decode(bytes, at, dropped);
    latest = frame.counts();
    for (int chip = 0; chip < latestStatus.length; chip++) {
      latestStatus[chip] = shape.status(bytes, at, chip);
    }
    frames.add(frame);
  }

  /** A wrong SPI mode shifts every bit by one, and a sample byte may then pass for the mark. */
  @Override
  boolean isDecoy(byte[] bytes, int at, int frames) {
    for (int k = 0; k < frames; k++) {
      // The top bit is the last one of the frame before; the bottom four are GPIO.
      if ((shape.status(bytes, at + k * shape.bytes(), 0) & 0x7FFFF0) != AdsFrame.MARK >> 1) {
        return false;
      }
    }
    return true;
  }

  @Override
  void onlyDecoyFound() {
    if (!warned) {
      warned = true;
      feedback.warn(
          "the status word reads 0x600000, not 0xC00000: the bit alignment is off by one, so the frames are rejected; the firmware must read the chip in SPI mode 1");
    }
  }
}

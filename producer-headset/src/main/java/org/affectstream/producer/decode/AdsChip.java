package org.affectstream.producer.decode;

import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/** The Texas Instruments converters. They share a frame, but not their gains or reference. */
public enum AdsChip {
  ADS1298(2.4, 6, List.of(6, 1, 2, 3, 4, 8, 12)),
  ADS1299(4.5, 24, List.of(1, 2, 4, 6, 8, 12, 24));

  public static final int CHANNELS = 8;
  public static final int HIGHEST_COUNT = (1 << 23) - 1;
  public static final int LOWEST_COUNT = -(1 << 23);

  private final double referenceVolts;
  private final int defaultGain;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Integer> gainsByCode;

  AdsChip(double referenceVolts, int defaultGain, List<Integer> gainsByCode) {
    this.referenceVolts = referenceVolts;
    this.defaultGain = defaultGain;
    this.gainsByCode = gainsByCode;
  }

  /** The internal reference after a reset. */
  public double referenceVolts() {
    return referenceVolts;
  }

  /** The gain after a reset. */
  public int defaultGain() {
    return defaultGain;
  }

  /** What bits 6:4 of a CHnSET register hold for this gain; refuses one that the chip lacks. */
  public int codeOfGain(int gain) {
    if (!gainsByCode.contains(gain)) {
      throw new InputException(
          "the "
              + this
              + " has no gain "
              + gain
              + "; its gains are "
              + gainsByCode.stream().sorted().toList());
    }
    return gainsByCode.indexOf(gain);
  }

  public Channel channel(String label, @Nullable Site site, int gain, double volts) {
    double microvoltsPerCount = volts * 1e6 / ((double) gain * HIGHEST_COUNT);
    return new Channel(label, site, microvoltsPerCount, 0, LOWEST_COUNT, HIGHEST_COUNT);
  }
}

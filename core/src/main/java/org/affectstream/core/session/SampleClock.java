package org.affectstream.core.session;

import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;

/**
 * Gives each sample its time, from one sample whose time is known. Times in blocks are rounded, so
 * following each of them would make a window's time depend on how the signal was cut. The clock
 * moves only when a block departs from it by more than rounding can explain.
 *
 * @param time of that sample, in microseconds since 1970
 */
public record SampleClock(long sample, long time) {
  private static final long TOLERANCE_MICROS = 2000;

  public long timeOf(long otherSample, Layout layout) {
    return time + layout.micros(otherSample - sample);
  }

  /** This clock if the block agrees with it, else one set by the block. */
  SampleClock following(SampleBlock block, Layout layout) {
    boolean agrees =
        Math.abs(block.time() - timeOf(block.firstSample(), layout)) <= TOLERANCE_MICROS;
    return agrees ? this : new SampleClock(block.firstSample(), block.time());
  }
}

package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Counts the seconds that a baseline can take, as they come. A channel that has been unusable in
 * most of them is dead, and is not waited for if it can be filled in. One that only falters is.
 */
public final class UsableSeconds {
  private final int mostFilled;
  private final List<BitSet> unusableBySecond = new ArrayList<>();
  private final int[] unusableSeconds;
  private BitSet dead = new BitSet();
  private int found;

  /**
   * @param mostFilled how many of the channels may be filled in
   */
  public UsableSeconds(int channels, int mostFilled) {
    this.mostFilled = mostFilled;
    unusableSeconds = new int[channels];
  }

  /** Takes the channels that are unusable in the next second. Once complete, nothing changes. */
  public void add(BitSet unusable) {
    if (complete()) {
      return;
    }
    unusableBySecond.add(unusable);
    unusable.stream().forEach(channel -> unusableSeconds[channel]++);
    BitSet mostlyUnusable = new BitSet();
    for (int c = 0; c < unusableSeconds.length; c++) {
      mostlyUnusable.set(c, 2 * unusableSeconds[c] > unusableBySecond.size());
    }
    BitSet nowDead = mostlyUnusable.cardinality() <= mostFilled ? mostlyUnusable : new BitSet();
    if (nowDead.equals(dead)) {
      found += takes(unusable) ? 1 : 0;
    } else {
      dead = nowDead;
      long taken = unusableBySecond.stream().filter(this::takes).count();
      found = (int) Math.min(BaselineSearch.SECONDS_NEEDED, taken);
    }
  }

  public int found() {
    return found;
  }

  public boolean complete() {
    return found == BaselineSearch.SECONDS_NEEDED;
  }

  BitSet dead() {
    return dead;
  }

  /** Whether a second with those unusable channels counts. */
  boolean takes(BitSet unusable) {
    return unusable.stream().allMatch(dead::get);
  }
}

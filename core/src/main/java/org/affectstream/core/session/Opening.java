package org.affectstream.core.session;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.UsableSeconds;
import org.affectstream.core.signal.Window;

/**
 * The start of a session, where baselines are looked for. It ends after 120 s, or as soon as 30
 * seconds were usable on every channel, since every model's baseline then lies within it.
 */
final class Opening {
  /** A second is spare if no baseline can use it, whichever channels a model needs. */
  private record Second(long endSample, BitSet unusable, boolean spare) {}

  private final Layout layout;
  private final Supplier<Iterable<SampleBlock>> keptBlocks;
  private final int secondLength;
  private final List<Second> seconds = new ArrayList<>();
  private long nextSecondStart;
  private long endSample;
  private int cleanSeconds;

  Opening(Layout layout, Supplier<Iterable<SampleBlock>> keptBlocks) {
    this.layout = layout;
    this.keptBlocks = keptBlocks;
    secondLength = BaselineSearch.PIECES.length(layout.rate());
    endSample = searchEndSample();
  }

  /** Samples from here on are not needed. It can only move towards the start. */
  long endSample() {
    return endSample;
  }

  long searchEndSample() {
    return (long) BaselineSearch.SECONDS_SEARCHED * secondLength;
  }

  /** Notes the quality of each second that has been completed. */
  void advance(SampleBuffer recent) {
    while (nextSecondStart + secondLength <= Math.min(endSample, recent.endSample())) {
      Window second = recent.window(nextSecondStart, secondLength);
      nextSecondStart += secondLength;
      if (second != null) {
        note(second);
      }
    }
  }

  private void note(Window second) {
    BitSet unusable = second.unusable();
    long atLeastAsGood =
        seconds.stream()
            .filter(earlier -> earlier.unusable().stream().allMatch(unusable::get))
            .count();
    seconds.add(
        new Second(second.endSample(), unusable, atLeastAsGood >= BaselineSearch.SECONDS_NEEDED));
    if (unusable.isEmpty() && ++cleanSeconds == BaselineSearch.SECONDS_NEEDED) {
      endSample = second.endSample();
    }
  }

  /** Whether a baseline may yet use any of the samples from one index up to another. */
  boolean needs(long from, long to) {
    return to > nextSecondStart
        || seconds.stream()
            .anyMatch(
                second ->
                    !second.spare()
                        && from < second.endSample()
                        && to > second.endSample() - secondLength);
  }

  /** How many more usable seconds a baseline on those channels needed at that sample. */
  int secondsMissing(int[] channels, int mostFilled, long atSample) {
    UsableSeconds usable = new UsableSeconds(channels.length, mostFilled);
    for (Second second : seconds) {
      if (second.endSample() <= atSample) {
        BitSet unusable = new BitSet();
        for (int c = 0; c < channels.length; c++) {
          unusable.set(c, second.unusable().get(channels[c]));
        }
        usable.add(unusable);
      }
    }
    return BaselineSearch.SECONDS_NEEDED - usable.found();
  }

  Baseline baseline(int[] channels, int mostFilled) {
    SampleBuffer buffer = new SampleBuffer(layout);
    Iterator<SampleBlock> blocks = keptBlocks.get().iterator();
    BaselineSearch search = new BaselineSearch(channels.length, mostFilled);
    for (long start = 0; start < endSample && !search.complete(); start += secondLength) {
      buffer.dropBefore(start);
      while (buffer.endSample() < start + secondLength && blocks.hasNext()) {
        buffer.add(blocks.next());
      }
      Window second = buffer.window(start, secondLength);
      if (second != null) {
        search.offer(second.select(channels));
      }
    }
    return search.baseline();
  }
}

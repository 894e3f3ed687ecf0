package org.affectstream.store.session;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.signal.Layout;

/**
 * From times to a session's samples. It counts from the nearest chunk before, not from the
 * session's start, so a device that runs fast or slow is off by no more than it drifts in one
 * chunk.
 */
public final class ChunkClock {
  /** A chunk's first sample, and its time in microseconds since 1970. */
  record Tick(long sample, long time) {}

  /** A time this far past a chunk's end, and before the next chunk, is in a leap of the clock. */
  private static final double LEAP_SECONDS = 1;

  private final Layout layout;
  private final List<Tick> bySample;

  /** Indexes into {@link #bySample}. A clock that was set back makes the two orders differ. */
  private final int[] byTime;

  private final long[] times;

  ChunkClock(Layout layout, List<Tick> ticks) {
    this.layout = layout;
    bySample = ticks.stream().sorted(Comparator.comparingLong(Tick::sample)).toList();
    byTime =
        IntStream.range(0, ticks.size())
            .boxed()
            .sorted(Comparator.comparingLong(i -> bySample.get(i).time()))
            .mapToInt(Integer::intValue)
            .toArray();
    times = Arrays.stream(byTime).mapToLong(i -> bySample.get(i).time()).toArray();
  }

  /** The nearest sample. Before and after the signal the count goes on at the nominal rate. */
  public long sampleAt(long time) {
    int tick = tickBefore(time);
    return Math.min(counted(tick, time), nextSample(tick));
  }

  /** Whether the clock leapt over this time, so that no sample was taken then. */
  public boolean skips(long time) {
    int tick = tickBefore(time);
    return counted(tick, time) - layout.samples(LEAP_SECONDS) > nextSample(tick);
  }

  private int tickBefore(long time) {
    int found = Arrays.binarySearch(times, time);
    return byTime[found >= 0 ? found : Math.max(0, -found - 2)];
  }

  private long counted(int tick, long time) {
    Tick from = bySample.get(tick);
    return from.sample() + layout.samples((time - from.time()) / 1e6);
  }

  private long nextSample(int tick) {
    return tick + 1 < bySample.size() ? bySample.get(tick + 1).sample() : Long.MAX_VALUE;
  }
}

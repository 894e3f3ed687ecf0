package org.affectstream.core.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;

/** Made-up signals as the blocks of a session. */
public final class Waves {
  private Waves() {}

  /** Channels in microvolts that clip at 100 mV either way. */
  public static Layout layout(double rate, List<Site> sites) {
    return new Layout(
        rate, sites.stream().map(site -> new Channel(site.name(), site, 1, 0, -1e5, 1e5)).toList());
  }

  public static double sine(double amplitude, double hz, double seconds) {
    return amplitude * Math.sin(2 * Math.PI * hz * seconds + 0.4);
  }

  /** One block whose values are a function of the channel's index and the time in seconds. */
  public static SampleBlock block(
      Layout layout, double fromSeconds, double toSeconds, DoubleBinaryOperator microvolts) {
    long first = layout.samples(fromSeconds);
    int length = (int) (layout.samples(toSeconds) - first);
    double[] values = new double[layout.channels().size() * length];
    Arrays.setAll(
        values,
        at ->
            microvolts.applyAsDouble(
                Math.floorDiv(at, length), (first + at % length) / layout.rate()));
    return SampleBlock.ofValues(first, layout.micros(first), length, values);
  }

  /** Seeded white noise of 10 µV, whatever the arguments. */
  public static DoubleBinaryOperator noise(long seed) {
    Random random = new Random(seed);
    return (channel, seconds) -> 10 * random.nextGaussian();
  }

  public static List<SampleBlock> cut(SampleBlock block, int length, Layout layout) {
    List<SampleBlock> pieces = new ArrayList<>();
    for (int from = 0; from < block.length(); from += length) {
      pieces.add(block.slice(from, Math.min(block.length(), from + length), layout));
    }
    return pieces;
  }
}

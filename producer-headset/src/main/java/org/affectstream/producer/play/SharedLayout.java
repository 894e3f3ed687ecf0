package org.affectstream.producer.play;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;

/**
 * One layout for recordings that have the same channels. Their counts stay as they are if they all
 * store them alike; otherwise they become microvolts, with the very bits that a reader would get.
 */
final class SharedLayout {
  private final Layout layout;
  private final boolean alike;

  SharedLayout(List<Layout> layouts) {
    Layout first = layouts.get(0);
    alike = layouts.stream().allMatch(first::equals);
    layout = alike ? first : inMicrovolts(layouts);
  }

  Layout layout() {
    return layout;
  }

  /** A block of a recording with the layout {@code own}, as the shared layout stores it. */
  SampleBlock convert(SampleBlock block, Layout own) {
    if (alike) {
      return block;
    }
    int[] order = order(own, layout);
    double[] microvolts = new double[order.length * block.length()];
    boolean[] leadOff = new boolean[block.leadOff().length];
    for (int c = 0; c < order.length; c++) {
      Channel channel = own.channels().get(order[c]);
      for (int i = 0; i < block.length(); i++) {
        microvolts[c * block.length() + i] = channel.microvolts(block.stored(order[c], i));
      }
      if (block.isLeadOff(order[c])) {
        leadOff[c] = true;
      }
    }
    return SampleBlock.ofValues(block.firstSample(), block.time(), block.length(), microvolts)
        .withLeadOff(leadOff);
  }

  /** Takes the narrowest limits, so that a run at any recording's rail still counts as railed. */
  private static Layout inMicrovolts(List<Layout> layouts) {
    Layout first = layouts.get(0);
    List<int[]> orders = layouts.stream().map(own -> order(own, first)).toList();
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < first.channels().size(); c++) {
      double low = Double.NEGATIVE_INFINITY;
      double high = Double.POSITIVE_INFINITY;
      for (int r = 0; r < layouts.size(); r++) {
        Channel own = layouts.get(r).channels().get(orders.get(r)[c]);
        double atMinimum = own.microvolts(own.minimum());
        double atMaximum = own.microvolts(own.maximum());
        low = Math.max(low, Math.min(atMinimum, atMaximum));
        high = Math.min(high, Math.max(atMinimum, atMaximum));
      }
      Channel named = first.channels().get(c);
      channels.add(
          low < high
              ? new Channel(named.label(), named.site(), 1, 0, low, high)
              : Channel.unlimited(named.label(), named.site(), 1));
    }
    return new Layout(first.rate(), channels, first.mains());
  }

  /** For each channel of {@code wanted}, its place in {@code own}; namesakes keep their order. */
  private static int[] order(Layout own, Layout wanted) {
    List<String> unclaimed = new ArrayList<>(own.channels().stream().map(Channel::name).toList());
    int[] order = new int[unclaimed.size()];
    for (int c = 0; c < order.length; c++) {
      order[c] = unclaimed.indexOf(wanted.channels().get(c).name());
      unclaimed.set(order[c], "\0");
    }
    return order;
  }
}

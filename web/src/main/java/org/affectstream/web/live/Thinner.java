package org.affectstream.web.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.avro.SampleChunk;
import org.jspecify.annotations.Nullable;

/** Makes one headset's chunks light enough to draw, by averaging neighbouring samples. */
final class Thinner {
  private static final double MOST_POINTS_A_SECOND = 256;
  private static final int MOST_CHANNELS = 64;

  /**
   * @param start of the first point, in seconds since the session's first sample
   * @param time of the same point, in milliseconds since 1970
   * @param rate points a second
   * @param microvolts shape [channels][points]; null where the device gave no number
   */
  record Signal(
      String session,
      double start,
      double time,
      double rate,
      List<String> channels,
      List<List<@Nullable Double>> microvolts) {}

  private final double[] sums = new double[MOST_CHANNELS];
  private String session = "";
  private long nextSample;
  private int summed;

  /** Empty if the chunk completes no point, or is one that the pipeline refuses. */
  Optional<Signal> thin(SampleChunk chunk) {
    try {
      return thin(chunk.getSession(), Chunks.sessionOf(chunk).layout(), Chunks.blockOf(chunk));
    } catch (InputException | IllegalArgumentException refused) {
      return Optional.empty();
    }
  }

  private Optional<Signal> thin(String itsSession, Layout layout, SampleBlock block) {
    int step = (int) Math.ceil(layout.rate() / MOST_POINTS_A_SECOND);
    if (!itsSession.equals(session) || block.firstSample() != nextSample || summed >= step) {
      Arrays.fill(sums, 0);
      summed = 0;
    }
    session = itsSession;
    nextSample = block.endSample();
    int carried = summed;
    summed = (carried + block.length()) % step;
    List<Channel> channels = layout.channels().stream().limit(MOST_CHANNELS).toList();
    List<List<@Nullable Double>> microvolts = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      microvolts.add(means(block, c, channels.get(c), carried, step));
    }
    return carried + block.length() < step
        ? Optional.empty()
        : Optional.of(
            new Signal(
                session,
                (block.firstSample() - carried) / layout.rate(),
                (block.time() - layout.micros(carried)) / 1000.0,
                layout.rate() / step,
                channels.stream().map(Channel::name).toList(),
                microvolts));
  }

  private List<@Nullable Double> means(
      SampleBlock block, int c, Channel channel, int carried, int step) {
    List<@Nullable Double> points = new ArrayList<>();
    for (int i = 0; i < block.length(); i++) {
      sums[c] += channel.microvolts(block.stored(c, i));
      if ((carried + i + 1) % step == 0) {
        double mean = sums[c] / step;
        points.add(Double.isFinite(mean) ? Double.valueOf(Math.round(mean * 10) / 10.0) : null);
        sums[c] = 0;
      }
    }
    return points;
  }
}

package org.affectstream.ops.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Take;

/** An endless source of counts, as another make of headset would send it. */
record Rewired(Playable source, Rewired.Make make) implements Playable {
  /** A lab's headsets differ, so a benchmark must not gain from caching a single layout. */
  enum Make {
    AS_IT_IS,
    IN_REVERSE_ORDER,
    ON_60_HZ_MAINS,
    WITH_A_SPARE_CHANNEL
  }

  /** The makes take turns. */
  static List<Playable> inSeveralMakes(List<Playable> headsets) {
    Make[] makes = Make.values();
    return IntStream.range(0, headsets.size())
        .<Playable>mapToObj(h -> new Rewired(headsets.get(h), makes[h % makes.length]))
        .toList();
  }

  @Override
  public String headset() {
    return source.headset();
  }

  @Override
  public Take nextTake() {
    Take take = Objects.requireNonNull(source.nextTake());
    return new Take(take.participant(), new Signal(take.recording(), make), take.trials());
  }

  private static final class Signal implements Recording {
    private final Recording original;
    private final RecordingInfo info;

    /** Shape [channels]: the original's channel that each one carries. */
    private final int[] sources;

    Signal(Recording original, Make make) {
      this.original = original;
      Layout layout = original.info().layout();
      int count = layout.channels().size();
      sources =
          IntStream.range(0, make == Make.WITH_A_SPARE_CHANNEL ? count + 1 : count)
              .map(c -> make == Make.IN_REVERSE_ORDER ? count - 1 - c : c % count)
              .toArray();
      List<Channel> channels = new ArrayList<>();
      for (int source : sources) {
        Channel channel = layout.channels().get(source);
        channels.add(
            channels.size() < count ? channel : Channel.unlimited("spare", null, channel.scale()));
      }
      double mains = make == Make.ON_60_HZ_MAINS ? 60 : layout.mains();
      info =
          new RecordingInfo(
              original.info().format(), new Layout(layout.rate(), channels, mains), null, true);
    }

    @Override
    public RecordingInfo info() {
      return info;
    }

    @Override
    public SampleBlock next() {
      SampleBlock block = Objects.requireNonNull(original.next());
      int length = block.length();
      int[] counts = new int[sources.length * length];
      for (int c = 0; c < sources.length; c++) {
        System.arraycopy(block.counts(), sources[c] * length, counts, c * length, length);
      }
      return SampleBlock.ofCounts(block.firstSample(), block.time(), length, counts);
    }

    @Override
    public List<Annotation> annotations() {
      return List.of();
    }

    @Override
    public void close() {
      original.close();
    }
  }
}

package org.affectstream.runtime.events;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.schemas.EncodedChannels;
import org.affectstream.schemas.Numbers;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.SampleChunk;
import org.jspecify.annotations.Nullable;

/** Between the samples topic's records and the signal types. Reading checks every stated limit. */
public final class Chunks {
  /** Indexes and times up to here are exact as doubles, and sums of them cannot overflow. */
  private static final long LARGEST_EXACT = 1L << 53;

  private static final int CACHED_LAYOUTS = 1024;

  private record LayoutKey(EncodedChannels channels, double rate, double mains) {}

  /** Every chunk repeats its layout, which is built and checked only when it is new. */
  private static final Map<LayoutKey, Layout> LAYOUTS = new ConcurrentHashMap<>();

  private Chunks() {}

  public static SampleChunk toChunk(SessionInfo session, SampleBlock block, boolean last) {
    return toChunk(session, channelsOf(session.layout()), block, last);
  }

  /** For a sender to keep, as all of a session's chunks repeat them. */
  public static EncodedChannels channelsOf(Layout layout) {
    return EncodedChannels.of(layout.channels().stream().map(Chunks::toInfo).toList());
  }

  public static SampleChunk toChunk(
      SessionInfo session, EncodedChannels channels, SampleBlock block, boolean last) {
    Layout layout = session.layout();
    SampleChunk chunk = new SampleChunk();
    chunk.setHeadset(session.headset());
    chunk.setSession(session.session());
    chunk.setParticipant(session.participant());
    chunk.setSimulated(session.simulated());
    chunk.setRate(layout.rate());
    chunk.setMains(layout.mains());
    chunk.setChannels(channels.asList());
    chunk.setFirstSample(block.firstSample());
    chunk.setTime(Times.instant(block.time()));
    chunk.setLength(block.length());
    chunk.setCounts(Numbers.listOf(block.counts()));
    chunk.setValues(Numbers.listOf(block.values()));
    List<Boolean> leadOff = new ArrayList<>(block.leadOff().length);
    for (boolean off : block.leadOff()) {
      leadOff.add(off);
    }
    chunk.setLeadOff(leadOff);
    chunk.setLast(last);
    chunk.setRoom(session.room());
    return chunk;
  }

  public static SessionInfo sessionOf(SampleChunk chunk) {
    Layout layout = layoutOf(chunk);
    return new SessionInfo(
        chunk.getHeadset(),
        chunk.getSession(),
        chunk.getParticipant(),
        chunk.getSimulated(),
        layout,
        chunk.getRoom());
  }

  private static Layout layoutOf(SampleChunk chunk) {
    LayoutKey key =
        new LayoutKey(EncodedChannels.of(chunk.getChannels()), chunk.getRate(), chunk.getMains());
    Layout known = LAYOUTS.get(key);
    if (known != null) {
      return known;
    }
    Layout layout =
        new Layout(
            chunk.getRate(),
            chunk.getChannels().stream().map(Chunks::toChannel).toList(),
            chunk.getMains());
    checkStreamable(layout);
    if (LAYOUTS.size() >= CACHED_LAYOUTS) {
      LAYOUTS.clear();
    }
    LAYOUTS.put(key, layout);
    return layout;
  }

  /** Refuses a layout that the pipeline would not take. */
  public static void checkStreamable(Layout layout) {
    if (layout.rate() * layout.channels().size() > Limits.STREAMED_VALUES_PER_SECOND) {
      throw new InputException(
          layout.channels().size()
              + " channels at "
              + layout.rate()
              + " Hz are more than the limit of "
              + Limits.STREAMED_VALUES_PER_SECOND
              + " values a second in one session");
    }
  }

  public static SampleBlock blockOf(SampleChunk chunk) {
    int channels = chunk.getChannels().size();
    long needed = (long) channels * chunk.getLength();
    int held = chunk.getCounts().size() + chunk.getValues().size();
    if (needed != held) {
      throw new InputException(
          channels
              + " channels of length "
              + chunk.getLength()
              + " need "
              + needed
              + " numbers in counts or in values, but the chunk has "
              + held);
    }
    if (held > Limits.CHUNK_VALUES) {
      throw new InputException(
          "the chunk has " + held + " numbers; the limit is " + Limits.CHUNK_VALUES);
    }
    if (chunk.getFirstSample() > LARGEST_EXACT) {
      throw new InputException("firstSample " + chunk.getFirstSample() + " is beyond 2^53");
    }
    if (Math.abs(chunk.getTime().getEpochSecond()) > LARGEST_EXACT / 1_000_000) {
      throw new InputException(
          "the time " + chunk.getTime() + " is impossible; it must be in microseconds since 1970");
    }
    return new SampleBlock(
        chunk.getFirstSample(),
        Times.micros(chunk.getTime()),
        chunk.getLength(),
        Numbers.ints(chunk.getCounts()),
        Numbers.doubles(chunk.getValues()),
        leadOff(chunk.getLeadOff(), channels));
  }

  private static boolean[] leadOff(List<Boolean> flags, int channels) {
    if (!flags.isEmpty() && flags.size() != channels) {
      throw new InputException(
          "leadOff has " + flags.size() + " entries for " + channels + " channels");
    }
    boolean[] off = new boolean[flags.size()];
    for (int c = 0; c < off.length; c++) {
      off[c] = flags.get(c);
    }
    return off;
  }

  private static ChannelInfo toInfo(Channel channel) {
    return new ChannelInfo(
        channel.label(),
        channel.site() == null ? null : channel.name(),
        channel.scale(),
        channel.offset(),
        finiteOrNull(channel.minimum()),
        finiteOrNull(channel.maximum()));
  }

  private static Channel toChannel(ChannelInfo info) {
    return new Channel(
        info.getLabel(),
        info.getSite() == null ? null : Site.of(info.getSite()),
        info.getScale(),
        info.getOffset(),
        Objects.requireNonNullElse(info.getMinimum(), Double.NEGATIVE_INFINITY),
        Objects.requireNonNullElse(info.getMaximum(), Double.POSITIVE_INFINITY));
  }

  private static @Nullable Double finiteOrNull(double limit) {
    return Double.isFinite(limit) ? limit : null;
  }
}

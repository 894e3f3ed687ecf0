package org.affectstream.schemas;

import java.util.List;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.SampleChunk;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary form of {@link SampleChunk}, read and written directly, for chunks of our own
 * schema.
 *
 * <p>Chunks are nearly all of the traffic, and Avro's general reader boxes every sample. This gives
 * the same bytes and the same records (a test holds it to that), and is only a short cut: at
 * anything unusual it gives up, and the general code takes the record or says what is wrong with
 * it.
 */
final class ChunkCodec {
  /** The channels last met, and their bytes. Headsets of one kind all send the same. */
  private record KnownChannels(List<ChannelInfo> channels, byte[] bytes) {}

  /** Shared by all readers in the process, so that their chunks also share one layout. */
  private static volatile KnownChannels known = new KnownChannels(List.of(), new byte[] {0});

  private ChunkCodec() {}

  /** Null unless the bytes, from {@code start} to their end, are a plainly encoded chunk. */
  static @Nullable SampleChunk decode(byte[] bytes, int start) {
    AvroBytes in = new AvroBytes(bytes, start);
    try {
      SampleChunk chunk = new SampleChunk();
      chunk.setHeadset(in.readString());
      chunk.setSession(in.readString());
      chunk.setParticipant(in.readString());
      chunk.setSimulated(in.readBoolean());
      chunk.setRate(in.readDouble());
      chunk.setMains(in.readDouble());
      chunk.setChannels(readChannels(in));
      chunk.setFirstSample(in.readLong());
      chunk.setTime(Times.instant(in.readLong()));
      chunk.setLength(in.readInt());
      chunk.setCounts(Numbers.listOf(in.readInts()));
      chunk.setValues(Numbers.listOf(in.readDoubles()));
      chunk.setLeadOff(in.readList(in::readBoolean));
      chunk.setLast(in.readBoolean());
      return in.position() == bytes.length ? chunk : null;
    } catch (IndexOutOfBoundsException unusual) {
      return null;
    }
  }

  static void encode(SampleChunk chunk, AvroBytes out) {
    out.writeString(chunk.getHeadset());
    out.writeString(chunk.getSession());
    out.writeString(chunk.getParticipant());
    out.writeBoolean(chunk.getSimulated());
    out.writeDouble(chunk.getRate());
    out.writeDouble(chunk.getMains());
    out.writeList(chunk.getChannels(), channel -> writeChannel(channel, out));
    out.writeLong(chunk.getFirstSample());
    out.writeLong(Times.micros(chunk.getTime()));
    out.writeLong(chunk.getLength());
    out.writeInts(Numbers.ints(chunk.getCounts()));
    out.writeDoubles(Numbers.doubles(chunk.getValues()));
    out.writeList(chunk.getLeadOff(), out::writeBoolean);
    out.writeBoolean(chunk.getLast());
  }

  /** Chunks with the same channels share one list, so its members must not be changed. */
  private static List<ChannelInfo> readChannels(AvroBytes in) {
    KnownChannels last = known;
    if (in.skipIfNext(last.bytes())) {
      return last.channels();
    }
    int start = in.position();
    List<ChannelInfo> channels = List.copyOf(in.readList(() -> readChannel(in)));
    known = new KnownChannels(channels, in.bytesSince(start));
    return channels;
  }

  private static ChannelInfo readChannel(AvroBytes in) {
    return new ChannelInfo(
        in.readString(),
        in.readPresent() ? in.readString() : null,
        in.readDouble(),
        in.readDouble(),
        readLimit(in),
        readLimit(in));
  }

  private static @Nullable Double readLimit(AvroBytes in) {
    return in.readPresent() ? in.readDouble() : null;
  }

  private static void writeChannel(ChannelInfo channel, AvroBytes out) {
    out.writeString(channel.getLabel());
    out.writeOptional(channel.getSite(), out::writeString);
    out.writeDouble(channel.getScale());
    out.writeDouble(channel.getOffset());
    out.writeOptional(channel.getMinimum(), out::writeDouble);
    out.writeOptional(channel.getMaximum(), out::writeDouble);
  }
}

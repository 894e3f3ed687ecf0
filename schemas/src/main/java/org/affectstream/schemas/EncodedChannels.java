package org.affectstream.schemas;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import java.util.zip.CRC32C;
import org.affectstream.schemas.avro.ChannelInfo;
import org.jspecify.annotations.Nullable;

/**
 * A chunk's channels in Avro's binary form: an immutable value, and a cheap key for a cache.
 *
 * <p>Every chunk repeats its channels, and the stages need to look at them only when they are new.
 * So a decoded chunk keeps them as bytes, and builds its own records when one is first asked for.
 */
public final class EncodedChannels {
  private final byte[] bytes;
  private final int count;
  private final int hash;

  private EncodedChannels(byte[] bytes, int count) {
    this.bytes = bytes;
    this.count = count;
    CRC32C checksum = new CRC32C();
    checksum.update(bytes);
    this.hash = (int) checksum.getValue();
  }

  /** The channels as they are now. This costs nothing for a decoded list that nobody has read. */
  public static EncodedChannels of(List<ChannelInfo> channels) {
    if (channels instanceof LazyList list && list.decoded == null) {
      return list.encoded;
    }
    AvroBytes out = new AvroBytes(new byte[40 * channels.size()], 0);
    write(channels, out);
    return new EncodedChannels(out.bytesSince(0), channels.size());
  }

  /** A new list of fixed size, which is cheap to make and to encode. */
  public List<ChannelInfo> asList() {
    return new LazyList(this);
  }

  /** Checks the encoding, as {@link AvroBytes} does, and returns a list of fixed size. */
  static List<ChannelInfo> read(AvroBytes in) {
    int start = in.position();
    int count = in.forEachItem(() -> skipChannel(in));
    return new EncodedChannels(in.bytesSince(start), count).asList();
  }

  static void write(List<ChannelInfo> channels, AvroBytes out) {
    if (channels instanceof LazyList list && list.decoded == null) {
      out.writeRaw(list.encoded.bytes);
    } else {
      out.writeList(channels, channel -> writeChannel(channel, out));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EncodedChannels that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  private static void skipChannel(AvroBytes in) {
    in.skipString();
    if (in.readPresent()) {
      in.skipString();
    }
    in.readDouble();
    in.readDouble();
    for (int limit = 0; limit < 2; limit++) {
      if (in.readPresent()) {
        in.readDouble();
      }
    }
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

  private static final class LazyList extends AbstractList<ChannelInfo> implements RandomAccess {
    private final EncodedChannels encoded;

    /** Once these have been handed out they may have been changed, so the bytes no longer count. */
    private volatile @Nullable List<ChannelInfo> decoded;

    LazyList(EncodedChannels encoded) {
      this.encoded = encoded;
    }

    @Override
    public synchronized ChannelInfo get(int index) {
      List<ChannelInfo> channels = decoded;
      if (channels == null) {
        AvroBytes in = new AvroBytes(encoded.bytes, 0);
        channels = in.readList(() -> readChannel(in));
        decoded = channels;
      }
      return channels.get(index);
    }

    @Override
    public int size() {
      return encoded.count;
    }
  }
}

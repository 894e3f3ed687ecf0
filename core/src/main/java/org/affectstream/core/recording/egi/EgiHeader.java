package org.affectstream.core.recording.egi;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.Frames;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;
import org.jspecify.annotations.Nullable;

/**
 * The header of a simple binary file. A continuous file is one segment.
 *
 * @param start taken as UTC; null if the date is impossible
 * @param resolution microvolts for each stored unit
 * @param codes the events, whose signals follow the EEG in each frame
 * @param categories the names that segments can have; empty for a continuous file
 * @param segmentSamples how many each segment has
 * @param samples how many whole ones the file has in all
 * @param dataStart the first segment's byte
 */
record EgiHeader(
    @Nullable Instant start,
    int rate,
    int channels,
    double resolution,
    Frames frames,
    List<String> codes,
    boolean segmented,
    List<String> categories,
    long segmentSamples,
    long samples,
    long dataStart) {
  /** A segment starts with its category's number and its time. */
  private static final int SEGMENT_HEAD_BYTES = 6;

  private static final int LONGEST_BYTES = 1 << 18;
  private static final int CODE_BYTES = 4;

  static EgiHeader read(FileChannel file, ReadContext context) throws IOException {
    ByteBuffer bytes =
        InputFiles.readFully(
            file, 0, ByteBuffer.allocate((int) Math.min(file.size(), LONGEST_BYTES)));
    try {
      return parse(bytes, file.size(), context);
    } catch (BufferUnderflowException e) {
      throw context.refusal("is cut short within its header, or the header is impossible");
    }
  }

  private static EgiHeader parse(ByteBuffer bytes, long size, ReadContext context) {
    int version = bytes.getInt();
    Instant start = start(bytes);
    int rate = unsigned(bytes);
    int channels = unsigned(bytes);
    unsigned(bytes); // The amplifier's gain is already in the range.
    int bits = unsigned(bytes);
    int range = unsigned(bytes);
    boolean segmented = version % 2 == 1;
    List<String> categories = new ArrayList<>();
    for (int left = segmented ? unsigned(bytes) : 0; left > 0; left--) {
      categories.add(text(bytes, Byte.toUnsignedInt(bytes.get())));
    }
    int segments = segmented ? unsigned(bytes) : 1;
    long stated = Integer.toUnsignedLong(bytes.getInt());
    int events = unsigned(bytes);
    if (channels < 1 || channels + events > ChannelChoice.SIGNALS || bits > Integer.SIZE) {
      throw context.refusal(
          "the header is impossible: it has "
              + channels
              + " channels of "
              + bits
              + " bits and "
              + events
              + " event codes; the limit is "
              + ChannelChoice.SIGNALS
              + " in all");
    }
    List<String> codes = new ArrayList<>();
    while (codes.size() < events) {
      codes.add(text(bytes, CODE_BYTES));
    }
    Frames frames =
        new Frames(
            List.of(NumberType.INT16, NumberType.FLOAT32, NumberType.FLOAT64).get(version / 2 - 1),
            channels + events);
    long dataBytes = size - bytes.position();
    long present =
        segmented
            ? dataBytes / (SEGMENT_HEAD_BYTES + stated * frames.bytes()) * stated
            : dataBytes / frames.bytes();
    long samples = samples(stated * segments, present, context);
    return new EgiHeader(
        start,
        rate,
        channels,
        bits == 0 || range == 0 ? 1 : Math.scalb((double) range, -bits),
        frames,
        codes,
        segmented,
        categories,
        segmented ? stated : samples,
        samples,
        bytes.position());
  }

  private static long samples(long stated, long present, ReadContext context) {
    if (present == 0) {
      throw context.refusal("has a header but no samples");
    }
    long samples = stated == 0 ? present : Math.min(stated, present);
    if (stated != present) {
      context.warn(
          "its header states "
              + stated
              + " samples, but it has room for "
              + present
              + ": reading "
              + samples);
    }
    return samples;
  }

  /** Where the frame of that stored sample starts. */
  long positionOf(long stored) {
    return dataStart
        + stored * frames.bytes()
        + (segmented ? (stored / segmentSamples + 1) * SEGMENT_HEAD_BYTES : 0);
  }

  /** Where the category of the segment that starts with that stored sample is. */
  long categoryPositionOf(long stored) {
    return positionOf(stored) - SEGMENT_HEAD_BYTES;
  }

  private static @Nullable Instant start(ByteBuffer bytes) {
    int[] date = IntStream.range(0, 6).map(field -> unsigned(bytes)).toArray();
    int millis = bytes.getInt();
    try {
      return date[0] < 1970 || date[0] > 2100 || millis < 0 || millis > 999
          ? null
          : LocalDateTime.of(date[0], date[1], date[2], date[3], date[4], date[5])
              .toInstant(ZoneOffset.UTC)
              .plusMillis(millis);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int unsigned(ByteBuffer bytes) {
    return Short.toUnsignedInt(bytes.getShort());
  }

  private static String text(ByteBuffer bytes, int length) {
    byte[] text = new byte[length];
    bytes.get(text);
    return Encodings.field(ByteBuffer.wrap(text), 0, length);
  }
}

package org.affectstream.core.recording.neuroscan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.GridSamples;
import org.affectstream.core.recording.reading.IndexedRecording;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.reading.SampleGrid;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Channel;

/** Neuroscan's continuous files. The patient's fields in the header are never read. */
public final class CntFormat implements RecordingFormat {
  private static final int HEADER_BYTES = 900;
  private static final int CHANNEL_BYTES = 75;

  // Where the header's fields are.
  private static final int CHANNEL_COUNT = 370;
  private static final int RATE = 376;
  private static final int SAMPLE_COUNT = 864;
  private static final int EVENT_TABLE = 886;
  private static final int BLOCK_BYTES = 894;

  // Where a channel's fields are.
  private static final int LABEL_BYTES = 10;
  private static final int BASELINE = 47;
  private static final int SENSITIVITY = 59;
  private static final int CALIBRATION = 71;

  /** Microvolts = (stored - baseline) * sensitivity * calibration / this. */
  private static final double DIVISOR = 204.8;

  private static final int EVENT_HEADER_BYTES = 9;

  @Override
  public boolean recognises(String head) {
    if (head.length() < HEADER_BYTES + LABEL_BYTES || !head.contains("\0\0\0\0\0\0\0\0")) {
      return false;
    }
    // Other programs leave out the version, so a plausible first channel will do.
    int channels = head.charAt(CHANNEL_COUNT) | head.charAt(CHANNEL_COUNT + 1) << 8;
    return head.startsWith("Version 3")
        || (channels >= 1
            && channels <= Limits.CHANNELS
            && head.substring(HEADER_BYTES, HEADER_BYTES + LABEL_BYTES).matches("\\w[\\w ]*\0+"));
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    try (FileChannel file = InputFiles.openUnpacked(context.file())) {
      ByteBuffer header = InputFiles.littleEndian(file, 0, HEADER_BYTES);
      int count = Short.toUnsignedInt(header.getShort(CHANNEL_COUNT));
      if (count < 1 || count > ChannelChoice.SIGNALS) {
        throw context.refusal(
            "the header is impossible: the number of channels must be from 1 to "
                + ChannelChoice.SIGNALS
                + ", got "
                + count);
      }
      ByteBuffer fields = InputFiles.littleEndian(file, HEADER_BYTES, count * CHANNEL_BYTES);
      List<Signal> signals =
          IntStream.range(0, count)
              .mapToObj(
                  c -> new Signal(c, Encodings.field(fields, c * CHANNEL_BYTES, LABEL_BYTES), "uV"))
              .toList();
      List<EegSignal> eeg = ChannelChoice.of(context, signals, null);
      SampleGrid grid =
          new CntSizes(
                  context,
                  file,
                  HEADER_BYTES + (long) CHANNEL_BYTES * count,
                  eventTable(header, file.size()),
                  count,
                  header.getInt(SAMPLE_COUNT))
              .grid(header.getInt(BLOCK_BYTES));
      List<Channel> channels =
          eeg.stream().map(signal -> channel(fields, signal, grid.type(), context)).toList();
      RecordingInfo info =
          context.info(
              "Neuroscan CNT",
              context.statedRate(Short.toUnsignedInt(header.getShort(RATE))),
              channels,
              null,
              false);
      List<Annotation> events = events(file, eventTable(header, file.size()), grid, context);
      return new IndexedRecording(
          info, new GridSamples(context.file(), grid, eeg), events, Map.of());
    }
  }

  private static Channel channel(
      ByteBuffer fields, EegSignal signal, NumberType type, ReadContext context) {
    int at = signal.index() * CHANNEL_BYTES;
    double scale =
        (double) fields.getFloat(at + SENSITIVITY) * fields.getFloat(at + CALIBRATION) / DIVISOR;
    return type.channel(signal, scale, -fields.getShort(at + BASELINE) * scale, context);
  }

  /** The field has 32 bits, so in a larger file it is the last position with those bits. */
  private static long eventTable(ByteBuffer header, long size) {
    long low = Integer.toUnsignedLong(header.getInt(EVENT_TABLE));
    return low + (Math.max(0, size - low) >> 32 << 32);
  }

  /**
   * A table is its type, its length and a spare word; an event starts with code, keys and place.
   */
  private static List<Annotation> events(
      FileChannel file, long table, SampleGrid grid, ReadContext context) throws IOException {
    List<Annotation> events = new ArrayList<>();
    if (table <= grid.start() || table + EVENT_HEADER_BYTES > file.size()) {
      return events;
    }
    ByteBuffer head = InputFiles.littleEndian(file, table, EVENT_HEADER_BYTES);
    int type = head.get(0);
    int eventBytes = type == 1 ? 8 : 19;
    long bytes = Math.min(head.getInt(1), file.size() - table - EVENT_HEADER_BYTES);
    int count =
        type < 1 || type > 3
            ? 0
            : (int) Math.max(0, Math.min(bytes / eventBytes, ReadContext.ANNOTATIONS + 1));
    ByteBuffer all = InputFiles.littleEndian(file, table + EVENT_HEADER_BYTES, count * eventBytes);
    for (int at = 0; at < all.limit(); at += eventBytes) {
      int code = Short.toUnsignedInt(all.getShort(at));
      long place = Integer.toUnsignedLong(all.getInt(at + 4));
      // The place is just after the sample: a byte of the file, or in type 3 a count of samples.
      long after =
          type == 3 ? place : (place - grid.start()) / grid.channels() / grid.type().bytes();
      if (code != 0 && after >= 0) {
        context.annotate(events, new Annotation(Math.max(0, after - 1), 0, Integer.toString(code)));
      }
    }
    return events;
  }
}

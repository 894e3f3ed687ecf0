package org.affectstream.core.recording.edf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.BlockClock;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** An open EDF or BDF file. It gives the file's own counts, a record or a part of one at a time. */
final class EdfRecording implements Recording {
  private static final int READ_BYTES = 1 << 18;

  /** Writers round the records' start times; less than this is no gap. */
  private static final double ROUNDING_SECONDS = 0.001;

  private final ReadContext context;
  private final FileChannel file;
  private final EdfHeader header;
  private final RecordingInfo info;
  private final BlockClock clock;
  private final EdfEvents events;
  private final int[] offsets;
  private final int samplesPerRecord;
  private final ByteBuffer buffer;

  /** The first record's start, in seconds after the header's time. */
  private final double origin;

  private long nextRecord;
  private long nextSample;
  private int recordOffset;
  private int leftInRecord;

  EdfRecording(ReadContext context, FileChannel file, EdfHeader header) {
    this.context = context;
    this.file = file;
    this.header = header;
    List<EdfSignal> all = header.signals();
    List<Signal> signals =
        IntStream.range(0, all.size())
            .filter(s -> !all.get(s).holdsAnnotations() && all.get(s).samples() > 0)
            .mapToObj(
                s ->
                    new Signal(
                        s,
                        all.get(s).label(),
                        all.get(s).unit(),
                        header.rateOf(all.get(s)),
                        all.get(s).holdsTriggers() || all.get(s).isBioSemiStatus()))
            .toList();
    List<EegSignal> eeg = ChannelChoice.of(context, signals, null);
    EdfSignal first = all.get(eeg.get(0).index());
    double rate = context.statedRate(header.rateOf(first));
    this.offsets = eeg.stream().mapToInt(signal -> all.get(signal.index()).offset()).toArray();
    this.samplesPerRecord = first.samples();
    this.buffer =
        ByteBuffer.allocate(Math.max(1, READ_BYTES / header.recordBytes()) * header.recordBytes())
            .limit(0);
    this.events = new EdfEvents(context, header, rate);
    double firstOnset = onsetOf(0);
    this.origin = Double.isNaN(firstOnset) ? 0 : firstOnset;
    Instant start =
        header.start() == null
            ? null
            : header.start().plus(Math.round(origin * 1e6), ChronoUnit.MICROS);
    List<Channel> channels =
        eeg.stream().map(signal -> all.get(signal.index()).channel(signal, context)).toList();
    this.info = context.info(header.format(), rate, channels, start, header.simulated());
    this.clock = new BlockClock(info);
  }

  @Override
  public RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable SampleBlock next() {
    long usable = 0;
    while (usable == 0) {
      if (leftInRecord == 0) {
        if (nextRecord == header.records()) {
          return null;
        }
        enterRecord();
      }
      usable = passPadding();
    }
    int length = (int) Math.min(usable, 4 * ReadContext.BLOCK_VALUES / offsets.length);
    int from = recordOffset + (samplesPerRecord - leftInRecord) * header.width();
    int[] counts = new int[offsets.length * length];
    for (int c = 0; c < offsets.length; c++) {
      decode(buffer.array(), from + offsets[c], header.width(), counts, c * length, length);
    }
    SampleBlock block = SampleBlock.ofCounts(nextSample, clock.timeOf(nextSample), length, counts);
    leftInRecord -= length;
    nextSample += length;
    return block;
  }

  /** Returns how many samples of the record can be read from here; at padding, passes it and 0. */
  private long passPadding() {
    Gap padding = events.paddingFrom(nextSample);
    if (padding == null || padding.sample() > nextSample) {
      return padding == null ? leftInRecord : Math.min(leftInRecord, padding.sample() - nextSample);
    }
    int passed = (int) Math.min(leftInRecord, padding.end() - nextSample);
    leftInRecord -= passed;
    nextSample += passed;
    return 0;
  }

  /** Little-endian signed integers of 2 or 3 bytes. */
  static void decode(byte[] bytes, int from, int width, int[] counts, int first, int length) {
    if (width == 2) {
      for (int i = 0, at = from; i < length; i++, at += 2) {
        counts[first + i] = (bytes[at] & 0xFF) | bytes[at + 1] << 8;
      }
    } else {
      for (int i = 0, at = from; i < length; i++, at += 3) {
        counts[first + i] = (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8 | bytes[at + 2] << 16;
      }
    }
  }

  private void enterRecord() {
    if (!buffer.hasRemaining()) {
      long left = (header.records() - nextRecord) * header.recordBytes();
      load(nextRecord, (int) Math.min(buffer.capacity(), left));
    }
    recordOffset = buffer.position();
    buffer.position(recordOffset + header.recordBytes());
    List<TimedTexts> lists = events.listsOf(buffer.array(), recordOffset, nextRecord);
    nextSample += gapBefore(EdfEvents.onsetOf(lists));
    events.annotate(lists, origin, nextRecord);
    events.trigger(buffer.array(), recordOffset, nextSample);
    leftInRecord = samplesPerRecord;
    if (++nextRecord == header.records()) {
      events.finishTriggers();
    }
  }

  /** Goes by the records' own times, as files are found with the wrong one of +C and +D. */
  private long gapBefore(double onset) {
    double rate = info.layout().rate();
    double late = onset - origin - nextSample / rate;
    if (context.options().ignoreClock()
        || !(Math.abs(late) > Math.max(0.5 / rate, ROUNDING_SECONDS))) {
      return 0;
    }
    String place = "record " + (nextRecord + 1);
    if (late < 0) {
      context.warn(
          "overlapping records",
          place,
          "starts "
              + NumberText.plain(-late, 4)
              + " s before the one before it ends; it is read as following it (--ignore-clock silences this)");
      return 0;
    }
    if (!header.variant().equals("+D")) {
      context.warn(
          "gaps",
          place,
          "starts "
              + NumberText.plain(late, 4)
              + " s late, which is read as a gap though the file is not marked as having any; --ignore-clock reads the records as consecutive");
    }
    return Math.round(late * rate);
  }

  /** Seeks if the last record's time shows that the file has no gap. */
  @Override
  public void skipTo(long sample) {
    long record = Math.min(sample / samplesPerRecord, header.records() - 1);
    if (record <= nextRecord || header.padded()) {
      return;
    }
    long last = header.records() - 1;
    double lastOnset = onsetOf(last);
    boolean gapless =
        Double.isNaN(lastOnset)
            ? !header.variant().equals("+D")
            : Math.abs(lastOnset - origin - last * header.recordSeconds()) <= ROUNDING_SECONDS;
    if (gapless) {
      nextRecord = record;
      nextSample = record * samplesPerRecord;
      leftInRecord = 0;
      buffer.limit(0);
      events.finishTriggers();
    }
  }

  /** Reads a record's start time without disturbing the buffer. */
  private double onsetOf(long record) {
    Optional<EdfSignal> timing =
        header.signals().stream().filter(EdfSignal::holdsAnnotations).findFirst();
    if (timing.isEmpty()) {
      return Double.NaN;
    }
    ByteBuffer bytes = ByteBuffer.allocate(timing.get().samples() * header.width());
    read(header.positionOf(record) + timing.get().offset(), bytes);
    return EdfEvents.onsetOf(TimedTexts.parse(bytes.array(), 0, bytes.limit(), () -> {}));
  }

  private void load(long record, int bytes) {
    read(header.positionOf(record), buffer.clear().limit(bytes));
  }

  private void read(long position, ByteBuffer into) {
    try {
      InputFiles.readFully(file, position, into);
    } catch (IOException e) {
      throw InputFiles.unreadable(context.file(), e);
    }
  }

  @Override
  public OptionalLong storedLength() {
    return header.variant().equals("+D")
        ? OptionalLong.empty()
        : OptionalLong.of(header.records() * samplesPerRecord);
  }

  @Override
  public List<Annotation> annotations() {
    return events.annotations();
  }

  @Override
  public void close() {
    InputFiles.close(file);
  }
}

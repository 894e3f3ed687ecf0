package org.affectstream.core.recording.fif;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.BlockClock;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.Frames;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.TriggerLines;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** An open FIF recording, read a buffer or a part of one at a time, through all its files. */
final class FifRecording implements Recording {
  /** MNE's annotation over a skip, which is a gap here. */
  private static final String SKIPPED = "BAD_ACQ_SKIP";

  private static final long LAST_INDEX = 1L << 42;

  private final ReadContext context;
  private final List<EegSignal> eeg;
  private final RecordingInfo info;
  private final BlockClock clock;
  private final List<Annotation> annotations = new ArrayList<>();

  /** By the index of their channel. */
  private final Map<Integer, TriggerLines> triggers = new TreeMap<>();

  private final Set<Path> visited = new HashSet<>();

  /** Of the file that is being read. */
  private FifHeader header;

  private FifTags tags;
  private long buffersRead;
  private boolean inBuffer;
  private long index;
  private long wanted;

  FifRecording(ReadContext context, FifHeader header) throws IOException {
    this.context = context;
    this.header = header;
    List<FifChannel> all = header.channels;
    this.eeg =
        ChannelChoice.of(
            context,
            IntStream.range(0, all.size()).mapToObj(c -> all.get(c).signal(c)).toList(),
            null);
    context.warnOfBad(eeg, header.badLabels);
    NumberType type = header.frames().type();
    List<Channel> channels =
        eeg.stream()
            .map(
                signal ->
                    type.channel(
                        signal,
                        all.get(signal.index()).calibration() * signal.unit().microvolts(),
                        0,
                        context))
            .toList();
    this.info =
        context
            .statingMains(header.mains)
            .info("FIF", context.statedRate(header.rate), channels, header.start(), false);
    this.clock = new BlockClock(info);
    List<Integer> lines = FifChannel.triggersAmong(all);
    for (int c : lines) {
      String prefix = lines.size() == 1 ? "" : all.get(c).label() + "/";
      triggers.put(c, new TriggerLines(context, annotations, code -> prefix + code));
    }
    header.annotations().forEach(this::keep);
    visited.add(context.file().getFileName());
    this.tags = new FifTags(context.file());
  }

  private void keep(Annotation annotation) {
    if (annotation.sample() <= -header.rate) {
      context.warn(
          "early annotations",
          "annotation " + InputFiles.quote(annotation.text()),
          "lies before the first sample, and is left out");
    } else if (!annotation.text().equals(SKIPPED) || !header.skips) {
      context.annotate(
          annotations,
          new Annotation(
              Math.max(0, annotation.sample()), annotation.seconds(), annotation.text()));
    }
  }

  @Override
  public RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable SampleBlock next() {
    try {
      if (!(inBuffer && tags.left() > 0) && !enterBuffer()) {
        triggers.values().forEach(TriggerLines::finish);
        return null;
      }
      Frames frames = header.frames();
      ByteBuffer bytes = tags.read(Math.min(tags.left(), frames.perRead() * frames.bytes()));
      SampleBlock block = frames.block(bytes, eeg).movedTo(index, clock.timeOf(index));
      triggers.forEach(
          (channel, lines) -> {
            FifChannel entry = header.channels.get(channel);
            for (int i = 0; i < block.length(); i++) {
              lines.accept(
                  block.firstSample() + i, entry.triggerCode(frames.value(bytes, i, channel)));
            }
          });
      index += block.length();
      return block;
    } catch (IOException e) {
      throw InputFiles.unreadable(context.file(), e);
    }
  }

  /** Moves to the next buffer that is wanted; false if there is none. */
  private boolean enterBuffer() throws IOException {
    inBuffer = false;
    long skipped = 0;
    while (!inBuffer && (buffersRead < header.buffers || enterNextFile()) && tags.next()) {
      if (tags.isSkip() && index > 0) {
        skipped = Math.max(0, tags.integer());
      } else if (tags.isBuffer()) {
        int length = tags.left() / header.frames().bytes();
        index += skipped * length;
        skipped = 0;
        if (index > LAST_INDEX) {
          throw tags.refusal("the skip before this buffer is impossibly long");
        }
        inBuffer = ++buffersRead == header.buffers || index + length > wanted;
        if (!inBuffer) {
          triggers.values().forEach(TriggerLines::finish);
          index += length;
        }
      }
    }
    return inBuffer;
  }

  private boolean enterNextFile() throws IOException {
    String name = header.nextFile;
    header.nextFile = "";
    Optional<Path> file =
        Companions.beside(context.file(), name).filter(found -> visited.add(found.getFileName()));
    if (file.isEmpty()) {
      if (!name.isEmpty()) {
        context.warn(
            "goes on in " + InputFiles.quote(name) + ", which is not beside it, so it ends early");
      }
      return false;
    }
    FifHeader next = FifHeader.read(file.get(), context);
    if (!next.channels.equals(header.channels)
        || !next.frames().equals(header.frames())
        || next.rate != header.rate) {
      throw context.refusal(
          "goes on in " + file.get().getFileName() + ", which has other channels or another rate");
    }
    tags.close();
    tags = new FifTags(file.get());
    header = next;
    buffersRead = 0;
    return true;
  }

  @Override
  public void skipTo(long sample) {
    wanted = sample;
  }

  @Override
  public List<Annotation> annotations() {
    return Collections.unmodifiableList(annotations);
  }

  @Override
  public void close() {
    tags.close();
  }
}

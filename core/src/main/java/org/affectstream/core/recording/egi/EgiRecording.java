package org.affectstream.core.recording.egi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.BlockClock;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.Frames;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** An open simple binary file. One sample is missing between segments, so no window spans two. */
final class EgiRecording implements Recording {
  private final ReadContext context;
  private final FileChannel file;
  private final EgiHeader header;
  private final List<EegSignal> eeg;
  private final RecordingInfo info;
  private final BlockClock clock;
  private final List<Annotation> annotations = new ArrayList<>();

  /** Which event codes were on at the last sample. */
  private final BitSet on = new BitSet();

  private long stored;

  EgiRecording(ReadContext context, FileChannel file, EgiHeader header) {
    this.context = context;
    this.file = file;
    this.header = header;
    this.eeg =
        ChannelChoice.of(
            context,
            IntStream.range(0, header.channels())
                .mapToObj(c -> new Signal(c, "E" + (c + 1), "uV"))
                .toList(),
            null);
    List<Channel> channels =
        eeg.stream()
            .map(signal -> header.frames().type().channel(signal, header.resolution(), 0, context))
            .toList();
    this.info =
        context.info(
            "EGI simple binary",
            context.statedRate(header.rate()),
            channels,
            header.start(),
            false);
    this.clock = new BlockClock(info);
  }

  @Override
  public RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable SampleBlock next() {
    if (stored == header.samples()) {
      return null;
    }
    long inSegment = stored % header.segmentSamples();
    long first = stored + (context.options().ignoreClock() ? 0 : stored / header.segmentSamples());
    if (header.segmented() && inSegment == 0) {
      enterSegment(first);
    }
    Frames frames = header.frames();
    int length = (int) Math.min(frames.perRead(), header.segmentSamples() - inSegment);
    ByteBuffer bytes = read(header.positionOf(stored), length * frames.bytes());
    for (int i = 0; i < length; i++) {
      for (int code = 0; code < header.codes().size(); code++) {
        boolean now = Math.abs(frames.value(bytes, i, header.channels() + code)) > 0;
        if (now && !on.get(code)) {
          context.annotate(annotations, new Annotation(first + i, 0, header.codes().get(code)));
        }
        on.set(code, now);
      }
    }
    stored += length;
    return frames.block(bytes, eeg).movedTo(first, clock.timeOf(first));
  }

  private void enterSegment(long first) {
    on.clear();
    int category = read(header.categoryPositionOf(stored), Short.BYTES).getShort() - 1;
    if (category >= 0 && category < header.categories().size()) {
      context.annotate(
          annotations,
          new Annotation(
              first,
              header.segmentSamples() / info.layout().rate(),
              header.categories().get(category)));
    }
  }

  private ByteBuffer read(long position, int bytes) {
    try {
      return InputFiles.readFully(file, position, ByteBuffer.allocate(bytes));
    } catch (IOException e) {
      throw InputFiles.unreadable(context.file(), e);
    }
  }

  @Override
  public List<Annotation> annotations() {
    return Collections.unmodifiableList(annotations);
  }

  @Override
  public void close() {
    InputFiles.close(file);
  }
}

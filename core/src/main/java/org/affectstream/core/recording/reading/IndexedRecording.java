package org.affectstream.core.recording.reading;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** A recording whose length, markers and breaks are all known when it is opened. */
public final class IndexedRecording implements Recording {
  private final RecordingInfo info;
  private final IndexedSamples samples;
  private final List<Annotation> annotations;
  private final BlockClock clock;

  /** From each stored sample that follows a break, how many samples all breaks so far have lost. */
  private final NavigableMap<Long, Long> shifts = new TreeMap<>(Map.of(0L, 0L));

  private long next;

  /**
   * Joins the parts.
   *
   * @param annotations at the indexes of stored samples
   * @param breaks how many samples are missing before a stored sample
   */
  public IndexedRecording(
      RecordingInfo info,
      IndexedSamples samples,
      List<Annotation> annotations,
      Map<Long, Long> breaks) {
    this.info = info;
    this.samples = samples;
    this.clock = new BlockClock(info);
    new TreeMap<>(breaks)
        .forEach((sample, lost) -> shifts.put(sample, shifts.lastEntry().getValue() + lost));
    this.annotations =
        annotations.stream()
            .map(
                stored -> new Annotation(indexOf(stored.sample()), stored.seconds(), stored.text()))
            .toList();
  }

  @Override
  public RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable SampleBlock next() {
    if (next >= samples.length()) {
      return null;
    }
    long end =
        Math.min(
            samples.length(), Objects.requireNonNullElse(shifts.higherKey(next), Long.MAX_VALUE));
    SampleBlock block =
        samples.read(
            next,
            (int)
                Math.min(
                    end - next, 2 * ReadContext.BLOCK_VALUES / info.layout().channels().size()));
    long first = indexOf(next);
    next += block.length();
    return block.movedTo(first, clock.timeOf(first));
  }

  @Override
  public void skipTo(long sample) {
    long stored = sample - shifts.lastEntry().getValue();
    next = Math.max(next, Math.min(stored, samples.length() - 1));
  }

  @Override
  public OptionalLong storedLength() {
    return OptionalLong.of(samples.length());
  }

  @Override
  public long indexOf(long stored) {
    return stored + Objects.requireNonNull(shifts.floorEntry(stored)).getValue();
  }

  @Override
  public List<Annotation> annotations() {
    return annotations;
  }

  @Override
  public void close() {
    samples.close();
  }
}

package org.affectstream.store.session;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Times;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.WindowKey;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One session in the archive. Its samples stay on the disk. As a recording it starts at its first
 * archived sample; everything else here counts samples as its events do.
 */
public final class ArchivedSession implements RecordingSource {
  private static final long CLOCK_SLACK_MICROS = 1_000_000;

  private final TopicFolder<Chunk> folder;
  private final SessionInfo info;
  private final List<Stretch> stretches;
  private final List<Annotation> annotations;
  private final Extent extent;
  private final boolean idReused;
  private final String uniqueName;

  /**
   * @param idReused whether its headset has another session of the same id
   */
  ArchivedSession(
      TopicFolder<Chunk> folder, SessionInfo info, List<Stretch> stretches, boolean idReused) {
    this(
        folder,
        info,
        stretches.stream().sorted(Comparator.comparingLong(Stretch::firstSample)).toList(),
        idReused,
        info.session(),
        List.of());
  }

  private ArchivedSession(
      TopicFolder<Chunk> folder,
      SessionInfo info,
      List<Stretch> stretches,
      boolean idReused,
      String uniqueName,
      List<Annotation> annotations) {
    this.idReused = idReused;
    this.uniqueName = uniqueName;
    this.folder = folder;
    this.info = info;
    this.stretches = stretches;
    this.annotations = annotations;
    extent = Extent.of(stretches);
  }

  public SessionInfo info() {
    return info;
  }

  /** The session's id. */
  @Override
  public String name() {
    return info.session();
  }

  /** The session's id, with a number after it if an older session has that id too. */
  public String uniqueName() {
    return uniqueName;
  }

  /** The first session with an id has the number 1. */
  ArchivedSession numbered(int number) {
    return number == 1
        ? this
        : new ArchivedSession(
            folder, info, stretches, idReused, name() + "#" + number, annotations);
  }

  public Extent extent() {
    return extent;
  }

  public Instant start() {
    return Times.instant(extent.startTime());
  }

  public Instant end() {
    return Times.instant(extent.endTime());
  }

  /** From the first archived sample to the last, gaps included. */
  public double seconds() {
    return secondsAt(extent.endSample());
  }

  /** From the first archived sample to this one. */
  public double secondsAt(long sample) {
    return (sample - extent.firstSample()) / info.layout().rate();
  }

  /** Whether a result with this session's id is its own, and not that of another with the id. */
  public boolean owns(SpecificRecord result) {
    WindowKey key = WindowKey.of(result);
    boolean inTime =
        key.time() >= extent.startTime() - CLOCK_SLACK_MICROS && key.time() <= extent.endTime();
    return key.series().get(0).equals(info.headset())
        && (!idReused || (inTime && key.series().get(2).equals(info.participant())));
  }

  /** The chunks as they were sent, each sample once. */
  public ChunkCursor chunks(Feedback feedback) {
    return new ChunkCursor(folder, stretches, feedback);
  }

  /** Reads the time of every chunk. */
  public ChunkClock clock() {
    List<ChunkClock.Tick> ticks = new ArrayList<>();
    try (ChunkCursor cursor = chunks(Feedback.NONE)) {
      cursor.forEachTick((sample, time) -> ticks.add(new ChunkClock.Tick(sample, time)));
    }
    return new ChunkClock(
        info.layout(),
        ticks.isEmpty()
            ? List.of(new ChunkClock.Tick(extent.firstSample(), extent.startTime()))
            : ticks);
  }

  /** The same recording with these annotations, whose samples count from its start. */
  public RecordingSource annotated(List<Annotation> notes) {
    return new ArchivedSession(folder, info, stretches, idReused, uniqueName, List.copyOf(notes));
  }

  @Override
  public Recording open(Feedback feedback) {
    return new Playback(chunks(feedback));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ArchivedSession session
        && info.equals(session.info)
        && extent.startTime() == session.extent.startTime();
  }

  @Override
  public int hashCode() {
    return name().hashCode();
  }

  @Override
  public String toString() {
    return "session " + name();
  }

  private final class Playback implements Recording {
    private final ChunkCursor cursor;

    Playback(ChunkCursor cursor) {
      this.cursor = cursor;
    }

    @Override
    public RecordingInfo info() {
      return new RecordingInfo("archive", info.layout(), start(), info.simulated());
    }

    @Override
    public @Nullable SampleBlock next() {
      for (Chunk chunk = cursor.next(); chunk != null; chunk = cursor.next()) {
        SampleBlock block = chunk.block();
        if (block.length() > 0) {
          return block.movedTo(block.firstSample() - extent.firstSample(), block.time());
        }
      }
      return null;
    }

    @Override
    public void skipTo(long sample) {
      cursor.skipTo(sample + extent.firstSample());
    }

    @Override
    public List<Annotation> annotations() {
      return annotations;
    }

    @Override
    public void close() {
      cursor.close();
    }
  }
}

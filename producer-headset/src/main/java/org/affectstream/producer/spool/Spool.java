package org.affectstream.producer.spool;

import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.send.OpenSession;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One run's events on disk, from when they are made until the broker has them.
 *
 * <p>The segments are one sequence of bytes: each is named after the position at which it starts.
 * The file "sent" holds the position up to which the broker has everything.
 */
final class Spool implements AutoCloseable {
  /** An event, and the position just after it. */
  record Entry(SpecificRecord event, long end) {}

  private static final long SEGMENT_BYTES = 4 << 20;
  private static final Pattern SEGMENT_NAME =
      Pattern.compile("(\\d{18})" + Pattern.quote(Segment.SUFFIX));

  private final Path folder;
  private final FolderLock lock;
  private final Feedback feedback;
  private final RandomAccessFile sentFile;

  /** From each segment's start to its end. */
  private final NavigableMap<Long, Long> segments = new TreeMap<>();

  private final RecentEntries recent = new RecentEntries();
  private CompletableFuture<Void> deletions = CompletableFuture.completedFuture(null);
  private @Nullable FileOutputStream writer;
  private Segment.@Nullable Reader reader;
  private long readerStart;
  private long position;
  private long sent;

  /** Opens the folder, which the caller has locked, or makes it. */
  Spool(Path folder, FolderLock lock, Feedback feedback) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.lock = lock;
    this.feedback = feedback;
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Matcher name = SEGMENT_NAME.matcher(file.getFileName().toString());
        if (name.matches()) {
          segments.put(
              Long.parseLong(name.group(1)), Long.parseLong(name.group(1)) + Files.size(file));
        }
      }
    }
    checkVersion();
    sentFile = new RandomAccessFile(folder.resolve("sent").toFile(), "rw");
    sent = Math.min(readSent(), end());
    position = sent;
  }

  Path folder() {
    return folder;
  }

  /** Bytes that the broker does not have yet. */
  synchronized long backlog() {
    return end() - sent;
  }

  /**
   * Once this returns, the event outlives the process.
   *
   * @param entry from {@link Segment#entryOf}
   */
  synchronized void append(SpecificRecord event, byte[] entry) throws IOException {
    long start = end();
    try {
      FileOutputStream out =
          writer != null && end() - segments.lastKey() < SEGMENT_BYTES ? writer : newSegment();
      out.write(entry);
      segments.put(segments.lastKey(), end() + entry.length);
      recent.add(start, new Entry(event, end()));
    } catch (IOException e) {
      dropTornEntry();
      throw e;
    }
  }

  /** Once this returns, the newest segment outlives a power cut. */
  synchronized void sync() throws IOException {
    if (writer != null) {
      writer.getFD().sync();
    }
  }

  /** The next entry not read yet; null if there is none for now. */
  synchronized @Nullable Entry next() {
    Entry kept = recent.take(position);
    if (kept != null) {
      position = kept.end();
      return kept;
    }
    while (position < end()) {
      Map.Entry<Long, Long> segment = segments.floorEntry(position);
      if (segment == null || position >= segment.getValue()) {
        position = Objects.requireNonNull(segments.higherKey(position));
        continue;
      }
      try {
        Entry entry = readFrom(segment.getKey(), segment.getValue());
        if (entry != null) {
          return entry;
        }
      } catch (IOException e) {
        skipRestOf(segment.getKey(), segment.getValue(), e);
      }
    }
    return null;
  }

  /**
   * Call this only when nothing is in flight. It passes over damaged stretches too, and returns
   * true if the sent position moved.
   */
  synchronized boolean markAllReadAsSent() {
    boolean moved = position > sent;
    markSent(position);
    return moved;
  }

  /** Reads on from what the broker has for certain. */
  synchronized void rewind() {
    closeReader();
    position = sent;
  }

  /** The broker has everything up to this position. */
  synchronized void markSent(long upTo) {
    if (upTo <= sent) {
      return;
    }
    sent = upTo;
    try {
      sentFile.seek(0);
      sentFile.write(ByteBuffer.allocate(2 * Long.BYTES).putLong(sent).putLong(~sent).array());
      while (segments.size() > 1 && segments.firstEntry().getValue() <= sent) {
        deleteSoon(fileOf(segments.pollFirstEntry().getKey()));
      }
    } catch (IOException e) {
      feedback.warn(
          folder + ": cannot note what was sent, so some may be sent twice: " + e.getMessage());
    }
  }

  /** Gives a last chunk to each session that a killed run left open. */
  synchronized void endOpenSessions() throws IOException {
    Map<String, SampleChunk> latest = new LinkedHashMap<>();
    // A running session has chunks in the last two segments.
    position =
        segments.size() < 2 ? 0 : Objects.requireNonNull(segments.lowerKey(segments.lastKey()));
    for (Entry entry = next(); entry != null; entry = next()) {
      if (entry.event() instanceof SampleChunk chunk) {
        latest.put(chunk.getHeadset(), chunk);
      }
    }
    rewind();
    for (SampleChunk chunk : latest.values()) {
      if (!chunk.getLast()) {
        SampleChunk last = OpenSession.lastChunkAfter(chunk);
        append(last, Segment.entryOf(last));
      }
    }
  }

  /** Lets go of the folder, and removes it if the broker has everything. */
  @Override
  public synchronized void close() {
    try (lock) {
      deletions.join();
      closeReader();
      sync();
      closeWriter();
      sentFile.close();
      if (backlog() == 0) {
        for (long start : segments.keySet()) {
          Files.deleteIfExists(fileOf(start));
        }
        Files.deleteIfExists(folder.resolve("sent"));
        Files.deleteIfExists(folder);
        lock.close();
        lock.deleteFile();
      }
    } catch (IOException e) {
      feedback.warn(folder + ": cannot be closed: " + e.getMessage());
    }
  }

  /** On a busy disk a deletion takes tenths of a second, for which the signal must not wait. */
  private void deleteSoon(Path segment) {
    deletions =
        deletions.thenRunAsync(
            () -> {
              try {
                Files.deleteIfExists(segment);
              } catch (IOException e) {
                feedback.warn(segment + ": was sent, but cannot be deleted: " + e.getMessage());
              }
            },
            task -> new Thread(task, "spool-deletions").start());
  }

  private long end() {
    return segments.isEmpty() ? 0 : segments.lastEntry().getValue();
  }

  private FileOutputStream newSegment() throws IOException {
    closeWriter();
    long start = end();
    FileOutputStream created = Segment.create(fileOf(start));
    writer = created;
    segments.put(start, start + Files.size(fileOf(start)));
    return created;
  }

  /** Nothing may follow half an entry, so the segment ends there. */
  private void dropTornEntry() throws IOException {
    if (writer != null) {
      try (FileOutputStream torn = writer) {
        writer = null;
        torn.getChannel().truncate(end() - segments.lastKey());
      }
    }
  }

  /** Null for a segment that has a head and nothing else. */
  private @Nullable Entry readFrom(long start, long end) throws IOException {
    if (reader == null || readerStart != start) {
      closeReader();
      reader = new Segment.Reader(fileOf(start));
      readerStart = start;
    }
    reader.skipTo(position - start);
    SpecificRecord event = start + reader.offset() < end ? reader.next() : null;
    position = start + reader.offset();
    return event == null ? null : new Entry(event, position);
  }

  /** A file that is merely cut was being written when its producer was killed. */
  private void skipRestOf(long start, long end, IOException cause) {
    if (!(cause instanceof EOFException)) {
      feedback.warn(
          fileOf(start)
              + ": is damaged, and its last "
              + (end - position)
              + " bytes are lost: "
              + cause.getMessage());
    }
    closeReader();
    position = end;
  }

  private void checkVersion() {
    try {
      if (!segments.isEmpty()) {
        new Segment.Reader(fileOf(segments.lastKey())).close();
      }
    } catch (IOException e) {
      // Damage is reported when its turn comes.
    }
  }

  /** The position is stored twice; if the two disagree, sending all again does no harm. */
  private long readSent() throws IOException {
    if (sentFile.length() != 2 * Long.BYTES) {
      return 0;
    }
    long stored = sentFile.readLong();
    return stored >= 0 && stored == ~sentFile.readLong() ? stored : 0;
  }

  private void closeWriter() throws IOException {
    if (writer != null) {
      writer.close();
      writer = null;
    }
  }

  private void closeReader() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }

  private Path fileOf(long start) {
    return folder.resolve(String.format(Locale.ROOT, "%018d%s", start, Segment.SUFFIX));
  }
}

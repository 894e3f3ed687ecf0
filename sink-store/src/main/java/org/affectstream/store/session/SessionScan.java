package org.affectstream.store.session;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.store.folder.Footers;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.parquet.Rows;
import org.affectstream.store.table.SampleTable;
import org.jspecify.annotations.Nullable;

/** Finds sessions and where their samples lie, without reading the signal. */
public final class SessionScan {
  /** One use of a session id on one headset. */
  private static final class Found {
    final SessionInfo info;
    final List<Stretch> stretches = new ArrayList<>();
    @Nullable Stretch furthest;

    Found(SessionInfo info) {
      this.info = info;
    }

    /** Rows that go back in the count, but not as far in time, are of a later use of the id. */
    boolean isContinuedBy(Stretch next) {
      if (furthest == null || next.firstSample() >= furthest.endSample()) {
        return true;
      }
      long back = info.layout().micros(furthest.endSample() - next.firstSample());
      long backInTime = furthest.endTime() - next.time();
      return Math.abs(back - backInTime) <= back / 2 + CLOCK_SLACK_MICROS
          || stretches.stream().noneMatch(next::overlaps);
    }

    void add(Stretch next) {
      int newest = stretches.size() - 1;
      if (newest >= 0 && stretches.get(newest).canTake(next)) {
        stretches.set(newest, stretches.get(newest).plus(next));
      } else {
        stretches.add(next);
      }
      boolean filled = next.endSample() > next.firstSample();
      if (filled && (furthest == null || next.endSample() > furthest.endSample())) {
        furthest = next;
      }
    }
  }

  /** An id is free again only after a minute at the very least. */
  private static final long CLOCK_SLACK_MICROS = 10_000_000;

  private final Map<List<String>, List<Found>> byHeadsetAndId = new HashMap<>();

  private SessionScan() {}

  /**
   * The sessions with a wanted id, oldest first. Of other sessions' files, only footers are read.
   */
  public static List<ArchivedSession> of(
      Path archive, Predicate<String> wanted, Feedback feedback) {
    TopicFolder<Chunk> folder = new TopicFolder<>(archive, SampleTable.INSTANCE, new Footers());
    SessionScan scan = new SessionScan();
    folder.forEachFile(feedback, file -> scan.read(file, wanted));
    List<ArchivedSession> oldestFirst =
        scan.byHeadsetAndId.values().stream()
            .flatMap(
                uses ->
                    uses.stream()
                        .filter(use -> use.furthest != null)
                        .map(
                            use ->
                                new ArchivedSession(
                                    folder, use.info, use.stretches, uses.size() > 1)))
            .sorted(
                Comparator.comparing(ArchivedSession::start)
                    .thenComparing(session -> session.info().headset())
                    .thenComparing(ArchivedSession::name))
            .toList();
    Map<String, Integer> counts = new HashMap<>();
    List<ArchivedSession> numbered = new ArrayList<>();
    for (ArchivedSession session : oldestFirst) {
      numbered.add(session.numbered(counts.merge(session.name(), 1, Integer::sum)));
    }
    return List.copyOf(numbered);
  }

  private void read(StoredFile<Chunk> file, Predicate<String> wanted) {
    Map<String, Rows> index = file.contents().sessions();
    List<Rows> chosen = index.keySet().stream().filter(wanted).map(file::rowsOf).toList();
    List<SampleTable.Outline> outlines = new ArrayList<>();
    for (Rows rows : chosen.size() == index.size() ? List.of(file.allRows()) : chosen) {
      file.decode(in -> SampleTable.INSTANCE.readOutlines(in, rows, outlines::add));
    }
    outlines.forEach(outline -> add(file.path(), outline));
  }

  private void add(Path file, SampleTable.Outline row) {
    SessionInfo info = row.session();
    List<Found> uses =
        byHeadsetAndId.computeIfAbsent(
            List.of(info.headset(), info.session()), unused -> new ArrayList<>());
    Stretch next = Stretch.of(file, row);
    Found newest = uses.isEmpty() ? null : uses.get(uses.size() - 1);
    if (newest == null || !newest.info.equals(info) || !newest.isContinuedBy(next)) {
      newest = new Found(info);
      uses.add(newest);
    }
    newest.add(next);
  }
}

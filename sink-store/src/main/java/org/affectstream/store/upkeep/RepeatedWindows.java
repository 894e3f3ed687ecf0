package org.affectstream.store.upkeep;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.affectstream.core.base.Feedback;
import org.affectstream.schemas.Topic;
import org.affectstream.store.folder.DamagedFileException;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.WindowKey;
import org.apache.avro.specific.SpecificRecord;

/** Finds the results that are stored twice in one topic's files, as the first release could. */
final class RepeatedWindows<V extends SpecificRecord> {
  private final TopicFolder<V> whole;
  private final TopicFolder<V> keysOnly;

  private RepeatedWindows(Path archive, Topic<V> topic) {
    whole = new TopicFolder<>(archive, new EventTable<>(topic));
    keysOnly = new TopicFolder<>(archive, new EventTable<>(topic, WindowKey.FIELDS));
  }

  /** One for each topic of results. */
  static List<RepeatedWindows<?>> all(Path archive) {
    return Topic.ALL.stream()
        .filter(WindowKey::appliesTo)
        .<RepeatedWindows<?>>map(topic -> new RepeatedWindows<>(archive, topic))
        .toList();
  }

  /** The files that hold a second copy of a window, each with the sessions concerned. */
  Map<Path, Set<String>> find() {
    Map<Path, Set<String>> found = new TreeMap<>();
    for (String session : sessionsOutOfOrder()) {
      Set<WindowKey> seen = new HashSet<>();
      keysOnly.forEachFile(
          Feedback.NONE,
          file -> {
            if (countRepeats(file, session, seen) > 0) {
              found.computeIfAbsent(file.path(), unused -> new TreeSet<>()).add(session);
            }
          });
    }
    return found;
  }

  /** Keeps the first copy of each window, and returns how many others there were. */
  long remove() {
    Map<Path, Set<String>> found = find();
    Set<String> sessions = new HashSet<>();
    found.values().forEach(sessions::addAll);
    Set<WindowKey> seen = new HashSet<>();
    Predicate<V> isFirst =
        event ->
            !sessions.contains(whole.table().sessionOf(event)) || seen.add(WindowKey.of(event));
    long removed = 0;
    for (Path path : found.isEmpty() ? List.<Path>of() : whole.files()) {
      try {
        if (found.containsKey(path)) {
          removed += Rewriter.rewrite(whole, List.of(path), isFirst);
        } else {
          try (StoredFile<V> file = keysOnly.open(path)) {
            sessions.forEach(session -> countRepeats(file, session, seen));
          }
        }
      } catch (DamagedFileException e) {
        // Compaction names it, and leaves it as it is.
      }
    }
    return removed;
  }

  /** Windows nearly always come in order, and then only the newest of each series need be kept. */
  private Set<String> sessionsOutOfOrder() {
    Map<List<String>, Long> newest = new HashMap<>();
    Set<String> sessions = new TreeSet<>();
    keysOnly.forEachFile(
        Feedback.NONE,
        file ->
            file.readInBatches(
                file.allRows(),
                batch -> {
                  for (V event : batch) {
                    WindowKey key = WindowKey.of(event);
                    Long before = newest.put(key.series(), key.firstSample());
                    if (before != null && key.firstSample() <= before) {
                      sessions.add(whole.table().sessionOf(event));
                    }
                  }
                }));
    return sessions;
  }

  private long countRepeats(StoredFile<V> file, String session, Set<WindowKey> seen) {
    AtomicLong repeats = new AtomicLong();
    file.readInBatches(
        file.rowsOf(session),
        batch -> batch.forEach(event -> repeats.addAndGet(seen.add(WindowKey.of(event)) ? 0 : 1)));
    return repeats.get();
  }
}

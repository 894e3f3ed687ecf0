package org.affectstream.store.folder;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far one topic has been stored. Replacing this small file is the moment at which a change to
 * the topic's folder counts.
 *
 * @param offsets the next offset to store, by "topic id/partition". A topic made anew has a new id,
 *     so its offsets are never mistaken for the old one's
 * @param sessions for the samples: how far recent sessions have got, by a hash of their ids
 * @param misses what left the topic before it was stored
 * @param change the newest change to the folder, which a crash may have left half done
 */
public record Ledger(
    int format,
    Map<String, Long> offsets,
    Map<String, Progress> sessions,
    List<Miss> misses,
    Change change) {
  static final Ledger EMPTY =
      new Ledger(ArchiveFormat.VERSION, Map.of(), Map.of(), List.of(), Change.NONE);

  /** A session's progress is kept for as long as this many newer ones have not pushed it out. */
  private static final int SESSIONS_KEPT = 20_000;

  private static final Duration SESSIONS_KEPT_FOR = Duration.ofDays(7);
  private static final int MISSES_KEPT = 1000;

  /**
   * @param description a hash of what must stay the same throughout the session
   * @param stored when, in seconds since 1970
   */
  public record Progress(String description, long endSample, boolean ended, long stored) {}

  /** Offsets {@code from} up to {@code to} were gone when the sink came for them. */
  public record Miss(String noticed, String topic, int partition, long from, long to) {
    public String describe() {
      return "up to "
          + (to - from)
          + " records of "
          + topic
          + " (partition "
          + partition
          + ", offsets "
          + from
          + " to "
          + (to - 1)
          + ") left the topic before they were stored; noticed at "
          + noticed;
    }
  }

  /** Rename the draft, if there is one; then delete the files that it replaces. */
  public record Change(@Nullable String draft, String name, List<String> replaces) {
    static final Change NONE = new Change(null, "", List.of());
  }

  public Ledger {
    Objects.requireNonNull(offsets);
    Objects.requireNonNull(sessions);
    Objects.requireNonNull(misses);
    Objects.requireNonNull(change);
  }

  public static String key(String topicId, int partition) {
    return topicId + "/" + partition;
  }

  public long offset(String key) {
    return offsets.getOrDefault(key, 0L);
  }

  /** This ledger, moved on. */
  public Ledger with(
      Map<String, Long> newOffsets, Map<String, Progress> newSessions, List<Miss> newMisses) {
    Map<String, Long> allOffsets = new TreeMap<>(offsets);
    allOffsets.putAll(newOffsets);
    Map<String, Progress> allSessions = new HashMap<>(sessions);
    allSessions.putAll(newSessions);
    List<Miss> allMisses = Stream.concat(misses.stream(), newMisses.stream()).toList();
    return new Ledger(
        format,
        allOffsets,
        recent(allSessions),
        allMisses.subList(Math.max(0, allMisses.size() - MISSES_KEPT), allMisses.size()),
        change);
  }

  Ledger with(Change newChange) {
    return new Ledger(format, offsets, sessions, misses, newChange);
  }

  private static Map<String, Progress> recent(Map<String, Progress> sessions) {
    long oldest = Instant.now().minus(SESSIONS_KEPT_FOR).getEpochSecond();
    return sessions.entrySet().stream()
        .filter(entry -> entry.getValue().stored() >= oldest)
        .sorted(Comparator.comparingLong(entry -> -entry.getValue().stored()))
        .limit(SESSIONS_KEPT)
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }
}

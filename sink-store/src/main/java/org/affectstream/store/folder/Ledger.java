package org.affectstream.store.folder;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far one topic has been stored. Replacing this small file is the moment at which a change to
 * the topic's folder counts. The first release's ledgers have no marks, newest events or cuts.
 *
 * @param offsets the next offset to store, by "topic id/partition". A topic made anew has a new id,
 *     so its offsets are never mistaken for the old one's
 * @param marks the last record that was read, likewise
 * @param sessions for the samples: how far recent sessions have got, by a hash of their ids
 * @param newest for results and dead letters: the newest of each recent series, by a hash
 * @param misses what left the topic before it was stored
 * @param cuts where the broker lost the end of its log
 * @param change the newest change to the folder, which a crash may have left half done
 */
public record Ledger(
    int format,
    Map<String, Long> offsets,
    Map<String, Mark> marks,
    Map<String, Session> sessions,
    Map<String, Newest> newest,
    List<Miss> misses,
    List<Cut> cuts,
    Change change) {
  static final Ledger EMPTY =
      new Ledger(
          ArchiveFormat.VERSION,
          Map.of(),
          Map.of(),
          Map.of(),
          Map.of(),
          List.of(),
          List.of(),
          Change.NONE);

  /** An entry is kept for as long as this many newer ones have not pushed it out. */
  private static final int ENTRIES_KEPT = 20_000;

  private static final int NOTES_KEPT = 1000;

  /**
   * What shows whether the broker still has a record, or has lost it and used its offset again.
   *
   * @param epoch of the partition's leader that wrote it
   * @param timestamp its Kafka timestamp, in ms since 1970
   */
  public record Mark(long offset, int checksum, int epoch, long timestamp) {}

  /**
   * The first release wrote only the first four.
   *
   * @param description a hash of what must stay the same throughout the session
   * @param stored when, in seconds since 1970
   * @param headset a hash of its id
   * @param topicId of the topic from which its newest chunk came
   * @param progress the session rule's, in Base64
   */
  public record Session(
      String description,
      long endSample,
      boolean ended,
      long stored,
      @Nullable String headset,
      @Nullable String topicId,
      @Nullable String progress) {}

  /**
   * @param time the window's, in microseconds since 1970
   * @param sent its Kafka timestamp, in ms since 1970
   * @param stored when, in seconds since 1970
   */
  public record Newest(long firstSample, long time, long sent, long stored) {}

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

  /**
   * The broker lost its records from offset {@code from} on, of which those before {@code to} were
   * stored.
   */
  public record Cut(String noticed, String topic, int partition, long from, long to) {
    public String describe() {
      return "the broker has lost the end of "
          + topic
          + " (partition "
          + partition
          + ", offsets from "
          + from
          + "), as in a power cut. The archive keeps its copy up to offset "
          + (to - 1)
          + "; anything sent after that and before the cut is gone. Noticed at "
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
    marks = Objects.requireNonNullElse(marks, Map.of());
    newest = Objects.requireNonNullElse(newest, Map.of());
    cuts = Objects.requireNonNullElse(cuts, List.of());
  }

  public static String key(String topicId, int partition) {
    return topicId + "/" + partition;
  }

  public long offset(String key) {
    return offsets.getOrDefault(key, 0L);
  }

  /** Moved to these offsets. Each of them has the given mark, or none. */
  public Ledger movedTo(Map<String, Long> newOffsets, Map<String, Mark> newMarks) {
    Map<String, Long> allOffsets = new TreeMap<>(offsets);
    allOffsets.putAll(newOffsets);
    Map<String, Mark> allMarks = new TreeMap<>(marks);
    allMarks.keySet().removeAll(newOffsets.keySet());
    allMarks.putAll(newMarks);
    return new Ledger(format, allOffsets, allMarks, sessions, newest, misses, cuts, change);
  }

  public Ledger withSessions(
      Map<String, Session> changed, Set<String> forgotten, Duration keptFor) {
    Map<String, Session> all = recent(sessions, changed, Session::stored, keptFor);
    all.keySet().removeAll(forgotten);
    return new Ledger(format, offsets, marks, all, newest, misses, cuts, change);
  }

  public Ledger withNewest(Map<String, Newest> changed, Duration keptFor) {
    Map<String, Newest> all = recent(newest, changed, Newest::stored, keptFor);
    return new Ledger(format, offsets, marks, sessions, all, misses, cuts, change);
  }

  public Ledger noting(List<Miss> newMisses, List<Cut> newCuts) {
    return new Ledger(
        format,
        offsets,
        marks,
        sessions,
        newest,
        latest(misses, newMisses),
        latest(cuts, newCuts),
        change);
  }

  Ledger with(Change newChange) {
    return new Ledger(format, offsets, marks, sessions, newest, misses, cuts, newChange);
  }

  private static <T> List<T> latest(List<T> older, List<T> newer) {
    List<T> all = Stream.concat(older.stream(), newer.stream()).toList();
    return all.subList(Math.max(0, all.size() - NOTES_KEPT), all.size());
  }

  private static <T> Map<String, T> recent(
      Map<String, T> entries, Map<String, T> changed, ToLongFunction<T> stored, Duration keptFor) {
    Map<String, T> all = new HashMap<>(entries);
    all.putAll(changed);
    long oldest = Instant.now().minus(keptFor).getEpochSecond();
    return all.entrySet().stream()
        .filter(entry -> stored.applyAsLong(entry.getValue()) >= oldest)
        .sorted(Comparator.comparingLong(entry -> -stored.applyAsLong(entry.getValue())))
        .limit(ENTRIES_KEPT)
        .collect(
            Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (a, b) -> a, HashMap::new));
  }
}

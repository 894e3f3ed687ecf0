package org.affectstream.store.sink;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.affectstream.schemas.Topic;
import org.affectstream.store.folder.Draft;
import org.affectstream.store.folder.Ledger;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.Table;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The records of one topic that have been read and not yet stored. They become one file. */
final class Batch<R> {
  private final TopicFolder<R> folder;
  private final Intake<R> intake;
  private final Map<String, List<Supplier<R>>> bySession = new HashMap<>();
  private final List<Ledger.Miss> misses = new ArrayList<>();
  private final List<Ledger.Cut> cuts = new ArrayList<>();

  /** By partition: the ledger's offsets, and for those that have moved since, the next to read. */
  private final Map<Integer, Long> stored = new HashMap<>();

  private final Map<Integer, Long> reached = new HashMap<>();

  /** By partition: the last record that was read. */
  private final Map<Integer, Ledger.Mark> marks = new HashMap<>();

  private String topicId = "";
  private long bytes;
  private long heldSinceNanos;

  Batch(Path archive, Table<R> table, Intake<R> intake) {
    folder = new TopicFolder<>(archive, table);
    this.intake = intake;
  }

  Topic<?> topic() {
    return folder.table().topic();
  }

  String topicId() {
    return topicId;
  }

  /** Starts again from the ledger, for these partitions of the topic with this id. */
  void startOver(String id, List<Integer> partitions) {
    discard();
    Ledger ledger = folder.recover(Duration.ofHours(1));
    topicId = id;
    intake.startFrom(ledger, id);
    marks.clear();
    for (int partition : partitions) {
      String key = Ledger.key(id, partition);
      stored.put(partition, ledger.offset(key));
      marks.compute(partition, (number, none) -> ledger.marks().get(key));
    }
  }

  /** The offset of the next record wanted. */
  long position(int partition) {
    return reached.getOrDefault(partition, stored.getOrDefault(partition, 0L));
  }

  Optional<Ledger.Mark> mark(int partition) {
    return Optional.ofNullable(marks.get(partition));
  }

  /** It throws for a record that needs a dead letter from the store. */
  void add(ConsumerRecord<byte[], byte[]> sent) {
    Intake.Held<R> held = intake.admit(sent);
    if (held != null) {
      bySession.computeIfAbsent(held.session(), unused -> new ArrayList<>()).add(held.record());
      bytes += sent.value().length;
    }
  }

  /** Everything up to this record has been added, or passed over. */
  void pass(ConsumerRecord<byte[], byte[]> record) {
    marks.put(record.partition(), Positions.markOf(record));
    move(record.partition(), record.offset() + 1);
  }

  /** Everything before this offset has been added, or passed over. */
  void reach(int partition, long offset) {
    if (offset != position(partition)) {
      move(partition, offset);
    }
  }

  /** Reading goes on at this offset, and the last record that was read is no longer there. */
  void jumpTo(int partition, long offset) {
    marks.remove(partition);
    move(partition, offset);
  }

  void note(Ledger.Miss miss) {
    misses.add(miss);
  }

  void note(Ledger.Cut cut) {
    cuts.add(cut);
  }

  boolean isEmpty() {
    return reached.isEmpty();
  }

  boolean isDue(Rolling rolling) {
    return !isEmpty()
        && (bytes >= rolling.bytesOf(topic())
            || System.nanoTime() - heldSinceNanos >= rolling.age().toNanos());
  }

  /**
   * Writes the file and moves the ledger on. After an exception, nothing held is lost.
   *
   * @param outdated asked under the folder's lock; if true, what is held is dropped
   * @return the offsets now stored, by partition; none if it was dropped, or another writer got
   *     there first
   */
  Map<Integer, Long> store(BooleanSupplier outdated) {
    Map<String, Long> from = new HashMap<>();
    Map<String, Long> to = new TreeMap<>();
    Map<String, Ledger.Mark> lastRead = new TreeMap<>();
    reached.forEach(
        (partition, offset) -> {
          String key = Ledger.key(topicId, partition);
          from.put(key, stored.getOrDefault(partition, 0L));
          to.put(key, offset);
          mark(partition).ifPresent(mark -> lastRead.put(key, mark));
        });
    try (Draft<R> draft = bySession.isEmpty() ? null : folder.draft()) {
      if (draft != null) {
        for (List<Supplier<R>> session : new TreeMap<>(bySession).values()) {
          draft.write(session.stream().map(Supplier::get).toList());
        }
        draft.finish(to, lastRead);
      }
      boolean won =
          folder.append(
              draft,
              from,
              outdated,
              ledger -> intake.update(ledger).movedTo(to, lastRead).noting(misses, cuts));
      Map<Integer, Long> done = won ? Map.copyOf(reached) : Map.of();
      stored.putAll(done);
      discard();
      intake.startFrom(folder.peek(), topicId);
      return done;
    }
  }

  void discard() {
    bySession.clear();
    misses.clear();
    cuts.clear();
    reached.clear();
    bytes = 0;
  }

  private void move(int partition, long offset) {
    if (reached.isEmpty()) {
      heldSinceNanos = System.nanoTime();
    }
    reached.put(partition, offset);
  }
}

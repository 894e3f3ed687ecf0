package org.affectstream.runtime.streams;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a stage from answering a record twice when its group's offsets are gone. Kafka drops them a
 * week after the stage stops, but keeps the stage's state. So the state names the newest record
 * that gave any output, and commits with that output.
 */
public final class AnsweredRecords {
  private final Consumer<@Nullable RecordMark> save;
  private final Predicate<RecordMark> isStillThere;
  private @Nullable RecordMark newest;
  private long passedOver = Long.MAX_VALUE;

  /**
   * @param store any of the stage's stores
   * @param key one that the store does not use otherwise
   * @param isStillThere asks the broker, as {@link InputLog#skipTo} does
   */
  public <K> AnsweredRecords(
      KeyValueStore<K, byte[]> store, K key, Predicate<RecordMark> isStillThere) {
    save = mark -> store.put(key, mark == null ? null : mark.toBytes());
    this.isStillThere = isStillThere;
    byte[] stored = store.get(key);
    newest = stored == null ? null : RecordMark.fromBytes(stored);
  }

  public Optional<RecordMark> newest() {
    return Optional.ofNullable(newest);
  }

  /** Returns true if the record at this offset was dealt with before, and must be passed over. */
  public boolean includes(long offset) {
    if (newest == null || offset > newest.offset()) {
      passedOver = Long.MAX_VALUE;
      return false;
    }
    // The broker is asked once each time that reading goes back.
    if (offset <= passedOver && !isStillThere.test(newest)) {
      newest = null;
      save.accept(null);
      return false;
    }
    passedOver = offset;
    return true;
  }

  /** To be called when the record gives output. */
  public void add(long offset, Record<byte[], byte[]> record) {
    newest = RecordMark.of(offset, record.key(), record.value());
    save.accept(newest);
  }
}

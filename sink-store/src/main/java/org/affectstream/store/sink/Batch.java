package org.affectstream.store.sink;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.folder.Draft;
import org.affectstream.store.folder.Ledger;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.Chunk;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** The records of one topic that have been read and not yet stored. They become one file. */
final class Batch<R> {
  /** A checked record, in the form that is cheapest to keep until its file is written. */
  private record Held<R>(String session, Supplier<R> record) {}

  private final TopicFolder<R> folder;
  private final Function<ConsumerRecord<byte[], byte[]>, @Nullable Held<R>> decoder;
  private final Runnable onDiscard;
  private final SessionProgress sessions;
  private final Map<String, List<Supplier<R>>> bySession = new HashMap<>();
  private final List<Ledger.Miss> misses = new ArrayList<>();

  /** By partition: the ledger's offsets, and for those that have moved since, the next to read. */
  private final Map<Integer, Long> stored = new HashMap<>();

  private final Map<Integer, Long> reached = new HashMap<>();
  private String topicId = "";
  private long bytes;
  private long heldSinceNanos;

  private Batch(
      TopicFolder<R> folder,
      SessionProgress sessions,
      Runnable onDiscard,
      Function<ConsumerRecord<byte[], byte[]>, @Nullable Held<R>> decoder) {
    this.onDiscard = onDiscard;
    this.folder = folder;
    this.sessions = sessions;
    this.decoder = decoder;
  }

  /**
   * @param onSessionEnd called when a session's last chunk is read
   */
  static Batch<Chunk> ofSamples(
      ClientSettings settings, Path archive, Feedback feedback, Runnable onSessionEnd) {
    SessionProgress sessions = new SessionProgress(feedback);
    Deserializer<SampleChunk> decoder = settings.serde(Topic.SAMPLES).deserializer();
    ReusedCounts counts = new ReusedCounts();
    return new Batch<>(
        new TopicFolder<>(archive, SampleTable.INSTANCE),
        sessions,
        counts::release,
        record -> {
          SampleChunk sent = decoder.deserialize(record.topic(), record.headers(), record.value());
          if (!Arrays.equals(record.key(), sent.getHeadset().getBytes(StandardCharsets.UTF_8))) {
            throw new InputException("the record's key is not its headset id");
          }
          Chunk chunk = sessions.admit(Chunk.of(sent));
          if (chunk == null) {
            return null;
          }
          if (chunk.last()) {
            onSessionEnd.run();
          }
          Chunk kept = new Chunk(chunk.session(), counts.copyOf(chunk.block()), chunk.last());
          return new Held<>(SampleTable.INSTANCE.sessionOf(kept), () -> kept);
        });
  }

  /** An event is held as its bytes: decoded, it is hundreds of small objects. */
  static <V extends SpecificRecord> Batch<V> ofEvents(
      ClientSettings settings, Path archive, Topic<V> topic) {
    Deserializer<V> decoder = settings.serde(topic).deserializer();
    EventTable<V> table = new EventTable<>(topic);
    String name = settings.topic(topic);
    return new Batch<>(
        new TopicFolder<>(archive, table),
        new SessionProgress(Feedback.NONE),
        () -> {},
        record -> {
          Headers headers = record.headers();
          byte[] value = record.value();
          Supplier<V> event = () -> decoder.deserialize(name, headers, value);
          return new Held<>(table.sessionOf(event.get()), event);
        });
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
    sessions.startFrom(ledger);
    partitions.forEach(
        partition -> stored.put(partition, ledger.offset(Ledger.key(id, partition))));
  }

  /** The offset of the next record wanted. */
  long position(int partition) {
    return reached.getOrDefault(partition, stored.getOrDefault(partition, 0L));
  }

  /** Throws SerializationException or InputException for a record that is itself bad. */
  void add(ConsumerRecord<byte[], byte[]> sent) {
    Held<R> held = decoder.apply(sent);
    if (held != null) {
      bySession.computeIfAbsent(held.session(), unused -> new ArrayList<>()).add(held.record());
      bytes += sent.value().length;
    }
  }

  /** Everything before this offset has been added, or passed over. */
  void reach(int partition, long offset) {
    if (offset == position(partition)) {
      return;
    }
    if (reached.isEmpty()) {
      heldSinceNanos = System.nanoTime();
    }
    reached.put(partition, offset);
  }

  void note(Ledger.Miss miss) {
    misses.add(miss);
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
   * @return the offsets now stored, by partition; none if another writer got there first
   */
  Map<Integer, Long> store() {
    Map<String, Long> from = new HashMap<>();
    Map<String, Long> to = new TreeMap<>();
    reached.forEach(
        (partition, offset) -> {
          from.put(Ledger.key(topicId, partition), stored.getOrDefault(partition, 0L));
          to.put(Ledger.key(topicId, partition), offset);
        });
    try (Draft<R> draft = bySession.isEmpty() ? null : folder.draft()) {
      if (draft != null) {
        for (List<Supplier<R>> session : new TreeMap<>(bySession).values()) {
          draft.write(session.stream().map(Supplier::get).toList());
        }
        draft.finish(to);
      }
      boolean won =
          folder.append(draft, from, ledger -> ledger.with(to, sessions.changes(), misses));
      Map<Integer, Long> done = won ? Map.copyOf(reached) : Map.of();
      stored.putAll(done);
      discard();
      sessions.startFrom(folder.peek());
      return done;
    }
  }

  void discard() {
    bySession.clear();
    onDiscard.run();
    misses.clear();
    reached.clear();
    bytes = 0;
  }
}

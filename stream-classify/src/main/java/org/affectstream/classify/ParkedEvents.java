package org.affectstream.classify;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A queue a headset of feature events that wait for a model, or behind one that does. In the store,
 * the key is the event's offset; the store's name carries the version of this layout.
 */
final class ParkedEvents {
  /** An event, with what a dead letter would say of it. */
  record Parked(int partition, long offset, long sinceMillis, FeaturesEvent event) {}

  private static final int HEAD_BYTES = Integer.BYTES + Long.BYTES;

  private final KeyValueStore<byte[], byte[]> store;
  private final Function<FeaturesEvent, byte[]> encode;
  private final Map<String, Deque<Parked>> byHeadset = new LinkedHashMap<>();
  private int size;

  /** Takes up what the store holds. Big-endian offsets sort in the order of arrival. */
  ParkedEvents(
      KeyValueStore<byte[], byte[]> store,
      Function<FeaturesEvent, byte[]> encode,
      Function<byte[], FeaturesEvent> decode) {
    this.store = store;
    this.encode = encode;
    try (KeyValueIterator<byte[], byte[]> entries = store.all()) {
      while (entries.hasNext()) {
        KeyValue<byte[], byte[]> entry = entries.next();
        ByteBuffer head = ByteBuffer.wrap(entry.value);
        FeaturesEvent event =
            decode.apply(Arrays.copyOfRange(entry.value, HEAD_BYTES, entry.value.length));
        enqueue(
            new Parked(head.getInt(), ByteBuffer.wrap(entry.key).getLong(), head.getLong(), event));
      }
    }
  }

  int size() {
    return size;
  }

  boolean holds(String headset) {
    return byHeadset.containsKey(headset);
  }

  void add(Parked parked) {
    byte[] encoded = encode.apply(parked.event());
    store.put(
        key(parked),
        ByteBuffer.allocate(HEAD_BYTES + encoded.length)
            .putInt(parked.partition())
            .putLong(parked.sinceMillis())
            .put(encoded)
            .array());
    enqueue(parked);
  }

  /** Offers each headset's events in order, and removes them until one is not taken. */
  void release(Predicate<Parked> taken) {
    for (Deque<Parked> queue : byHeadset.values()) {
      while (!queue.isEmpty() && taken.test(queue.getFirst())) {
        store.delete(key(queue.removeFirst()));
        size--;
      }
    }
    byHeadset.values().removeIf(Deque::isEmpty);
  }

  private void enqueue(Parked parked) {
    byHeadset
        .computeIfAbsent(parked.event().getHeadset(), unused -> new ArrayDeque<>())
        .addLast(parked);
    size++;
  }

  private static byte[] key(Parked parked) {
    return ByteBuffer.allocate(Long.BYTES).putLong(parked.offset()).array();
  }
}

package org.affectstream.features;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.affectstream.core.session.SampleClock;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** The sessions' durable state, as bytes. The store's name carries the version of this layout. */
final class SessionStore {
  /*
   * Keys:  'H' headset 0 session 0        -> header
   *        'C' headset 0 session 0 slot   -> a chunk's length, the chunk as on the topic, padding
   * Ids hold no control characters, so 0 ends them.
   *
   * Every put is also a changelog record. One value for a session's whole buffer would write 30
   * times as much as a key a chunk. Slots are reused once their chunk is no longer needed, which
   * saves a second record to delete it.
   */

  private static final byte HEADER = 'H';
  private static final byte CHUNK = 'C';

  /** Room for the next chunks in a slot, whose lengths differ a little with their numbers. */
  private static final int PADDING = 32;

  /**
   * What the chunks alone do not tell.
   *
   * @param endedAt the session's length in samples once it has ended, else -1
   * @param touchedMillis roughly when its last chunk was processed
   */
  record Header(SampleClock clock, long endedAt, long touchedMillis) {
    static final long OPEN = -1;

    boolean ended() {
      return endedAt != OPEN;
    }
  }

  private final KeyValueStore<byte[], byte[]> store;

  SessionStore(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  Optional<Header> header(SessionKey session) {
    return Optional.ofNullable(store.get(key(HEADER, session))).map(SessionStore::toHeader);
  }

  Map<SessionKey, Header> headers() {
    Map<SessionKey, Header> headers = new LinkedHashMap<>();
    scan(
        new byte[] {HEADER},
        (key, value) -> {
          String[] ids = new String(key, 1, key.length - 1, StandardCharsets.UTF_8).split("\0", -1);
          headers.put(new SessionKey(ids[0], ids[1]), toHeader(value));
        });
    return headers;
  }

  void putHeader(SessionKey session, Header header) {
    store.put(
        key(HEADER, session),
        ByteBuffer.allocate(4 * Long.BYTES)
            .putLong(header.clock().sample())
            .putLong(header.clock().time())
            .putLong(header.endedAt())
            .putLong(header.touchedMillis())
            .array());
  }

  void deleteHeader(SessionKey session) {
    store.delete(key(HEADER, session));
  }

  /** The key of one of the session's slots. */
  static byte[] slot(SessionKey session, int number) {
    byte[] start = key(CHUNK, session);
    return ByteBuffer.allocate(start.length + Integer.BYTES).put(start).putInt(number).array();
  }

  static int numberOf(byte[] slot) {
    return ByteBuffer.wrap(slot).getInt(slot.length - Integer.BYTES);
  }

  byte[] chunk(byte[] slot) {
    return unpadded(store.get(slot));
  }

  /**
   * Returns the stored value. Given back with the slot's next chunk, it is overwritten if that
   * fits: a new value each time would live just long enough for the garbage collector to copy it.
   */
  byte[] putChunk(byte[] slot, byte[] encoded, byte[] slotsValue) {
    int needed = Integer.BYTES + encoded.length;
    boolean fits = slotsValue.length >= needed && slotsValue.length <= needed + 4 * PADDING;
    byte[] value = fits ? slotsValue : new byte[needed + PADDING];
    ByteBuffer.wrap(value).putInt(encoded.length).put(encoded);
    Arrays.fill(value, needed, value.length, (byte) 0);
    store.put(slot, value);
    return value;
  }

  private static byte[] unpadded(byte[] value) {
    return Arrays.copyOfRange(
        value, Integer.BYTES, Integer.BYTES + ByteBuffer.wrap(value).getInt());
  }

  /** Gives each slot and its chunk. */
  void forEachChunk(SessionKey session, BiConsumer<byte[], byte[]> action) {
    scan(key(CHUNK, session), (slot, value) -> action.accept(slot, unpadded(value)));
  }

  void deleteChunk(byte[] slot) {
    store.delete(slot);
  }

  void deleteChunks(SessionKey session) {
    List<byte[]> slots = new ArrayList<>();
    scan(key(CHUNK, session), (slot, unused) -> slots.add(slot));
    slots.forEach(store::delete);
  }

  private void scan(byte[] prefix, BiConsumer<byte[], byte[]> action) {
    try (KeyValueIterator<byte[], byte[]> entries =
        store.prefixScan(prefix, new ByteArraySerializer())) {
      entries.forEachRemaining(entry -> action.accept(entry.key, entry.value));
    }
  }

  private static byte[] key(byte kind, SessionKey session) {
    return ((char) kind + session.headset() + '\0' + session.session() + '\0')
        .getBytes(StandardCharsets.UTF_8);
  }

  private static Header toHeader(byte[] value) {
    ByteBuffer bytes = ByteBuffer.wrap(value);
    return new Header(
        new SampleClock(bytes.getLong(), bytes.getLong()), bytes.getLong(), bytes.getLong());
  }
}

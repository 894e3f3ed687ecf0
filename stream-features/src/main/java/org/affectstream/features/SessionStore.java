package org.affectstream.features;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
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
   *        'C' headset 0 session 0 slot   -> a chunk, as on the topic
   *        'U'                            -> the offset from which chunks may be unsaved, if any are
   * Ids hold no control characters, so 0 ends them. Every put is also a changelog record.
   */

  private static final byte HEADER = 'H';
  private static final byte CHUNK = 'C';

  private static final byte[] UNSAVED_FROM = {'U'};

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
    return store.get(slot);
  }

  void putChunk(byte[] slot, byte[] encoded) {
    store.put(slot, encoded);
  }

  /** Gives each slot and its chunk. */
  void forEachChunk(SessionKey session, BiConsumer<byte[], byte[]> action) {
    scan(key(CHUNK, session), action);
  }

  void deleteChunk(byte[] slot) {
    store.delete(slot);
  }

  void deleteChunks(SessionKey session) {
    List<byte[]> slots = new ArrayList<>();
    scan(key(CHUNK, session), (slot, unused) -> slots.add(slot));
    slots.forEach(store::delete);
  }

  Optional<Long> unsavedFrom() {
    return Optional.ofNullable(store.get(UNSAVED_FROM))
        .map(value -> ByteBuffer.wrap(value).getLong());
  }

  void putUnsavedFrom(long offset) {
    store.put(UNSAVED_FROM, ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
  }

  void deleteUnsavedFrom() {
    store.delete(UNSAVED_FROM);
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

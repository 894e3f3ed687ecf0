package org.affectstream.features;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The sessions' durable state, as bytes. The store's name carries the version of this layout. */
final class SessionStore {
  /*
   * Keys:  'H' headset 0 session 0        -> header
   *        'C' headset 0 session 0 slot   -> a chunk, as on the topic; later samples, higher slots
   *        'U'                            -> the offset from which chunks may be unsaved, if any are
   *        'P'                            -> belongs to AnsweredRecords
   * Ids hold no control characters, so 0 ends them. Every put is also a changelog record.
   */

  private static final byte HEADER = 'H';
  private static final byte CHUNK = 'C';

  private static final byte[] UNSAVED_FROM = {'U'};

  private final KeyValueStore<byte[], byte[]> store;
  private final Map<SessionKey, Long> bytesBySession = new HashMap<>();

  /** Other partitions' threads read it. */
  private final AtomicLong bytes = new AtomicLong();

  private int headerCount;

  SessionStore(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
    scan(new byte[] {HEADER}, (key, value) -> headerCount++);
    scan(new byte[] {CHUNK}, (key, value) -> count(sessionOf(key), value.length));
  }

  static byte[] answeredKey() {
    return new byte[] {'P'};
  }

  /** Of all the chunks, and of what {@link #count} was told. */
  long bytes() {
    return bytes.get();
  }

  Map<SessionKey, Long> bytesBySession() {
    return Collections.unmodifiableMap(bytesBySession);
  }

  /** Counts memory that the session has taken, or with a negative number, given back. */
  void count(SessionKey session, long moreBytes) {
    bytes.addAndGet(moreBytes);
    if (bytesBySession.merge(session, moreBytes, Long::sum) == 0) {
      bytesBySession.remove(session);
    }
  }

  int headerCount() {
    return headerCount;
  }

  Optional<SessionHeader> header(SessionKey session) {
    return Optional.ofNullable(store.get(key(HEADER, session))).map(SessionHeader::fromBytes);
  }

  Map<SessionKey, SessionHeader> headers() {
    return headersFrom(new byte[] {HEADER});
  }

  Map<SessionKey, SessionHeader> headersOf(String headset) {
    return headersFrom(((char) HEADER + headset + '\0').getBytes(StandardCharsets.UTF_8));
  }

  void putHeader(SessionKey session, SessionHeader header) {
    byte[] key = key(HEADER, session);
    headerCount += store.get(key) == null ? 1 : 0;
    store.put(key, header.toBytes());
  }

  /** Deletes its header and its chunks. */
  void delete(SessionKey session) {
    deleteChunks(session);
    if (store.get(key(HEADER, session)) != null) {
      store.delete(key(HEADER, session));
      headerCount--;
    }
  }

  /** The slots that hold the session's chunks, in order. */
  List<Integer> slots(SessionKey session) {
    List<Integer> slots = new ArrayList<>();
    scan(
        key(CHUNK, session),
        (key, unused) -> slots.add(ByteBuffer.wrap(key).getInt(key.length - Integer.BYTES)));
    return slots;
  }

  byte[] chunk(SessionKey session, int slot) {
    return store.get(key(session, slot));
  }

  void putChunk(SessionKey session, int slot, byte[] encoded) {
    byte[] key = key(session, slot);
    byte[] before = store.get(key);
    store.put(key, encoded);
    count(session, encoded.length - (before == null ? 0 : before.length));
  }

  void deleteChunk(SessionKey session, int slot) {
    byte[] before = store.delete(key(session, slot));
    count(session, before == null ? 0 : -before.length);
  }

  void deleteChunks(SessionKey session) {
    slots(session).forEach(slot -> deleteChunk(session, slot));
    count(session, -bytesBySession.getOrDefault(session, 0L));
  }

  Optional<Long> unsavedFrom() {
    return Optional.ofNullable(store.get(UNSAVED_FROM))
        .map(value -> ByteBuffer.wrap(value).getLong());
  }

  /** The same from any record of the changelog. */
  static Optional<Long> unsavedFrom(byte[] key, byte @Nullable [] value) {
    return Arrays.equals(key, UNSAVED_FROM)
        ? Optional.of(value == null ? Long.MAX_VALUE : ByteBuffer.wrap(value).getLong())
        : Optional.empty();
  }

  void putUnsavedFrom(long offset) {
    store.put(UNSAVED_FROM, ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
  }

  void deleteUnsavedFrom() {
    store.delete(UNSAVED_FROM);
  }

  private Map<SessionKey, SessionHeader> headersFrom(byte[] prefix) {
    Map<SessionKey, SessionHeader> headers = new LinkedHashMap<>();
    scan(prefix, (key, value) -> headers.put(sessionOf(key), SessionHeader.fromBytes(value)));
    return headers;
  }

  private void scan(byte[] prefix, BiConsumer<byte[], byte[]> action) {
    try (KeyValueIterator<byte[], byte[]> entries =
        store.prefixScan(prefix, new ByteArraySerializer())) {
      entries.forEachRemaining(entry -> action.accept(entry.key, entry.value));
    }
  }

  private static SessionKey sessionOf(byte[] key) {
    String[] ids = new String(key, 1, key.length - 1, StandardCharsets.UTF_8).split("\0", -1);
    return new SessionKey(ids[0], ids[1]);
  }

  private static byte[] key(byte kind, SessionKey session) {
    return ((char) kind + session.headset() + '\0' + session.session() + '\0')
        .getBytes(StandardCharsets.UTF_8);
  }

  private static byte[] key(SessionKey session, int slot) {
    byte[] start = key(CHUNK, session);
    return ByteBuffer.allocate(start.length + Integer.BYTES).put(start).putInt(slot).array();
  }
}

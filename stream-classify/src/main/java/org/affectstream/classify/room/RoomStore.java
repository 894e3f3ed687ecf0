package org.affectstream.classify.room;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.affectstream.core.base.Json;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The rooms' state, as JSON: each waiting reading under its number, and each room's sent seconds.
 * The store's name carries the version of this layout.
 */
final class RoomStore {
  static final String NAME = "rooms-v1";

  /** The one other key in the store, which belongs to AnsweredRecords. */
  static final String ANSWERED_KEY = "answered";

  /** Sorted so that a room's sent seconds are restored before its readings. */
  private static final String SENT = "sent/";

  private static final String WAITING = "waiting/";
  private static final int NUMBER_DIGITS = 19;

  private final KeyValueStore<String, byte[]> store;
  private long next;

  RoomStore(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  /** Hands over all that is stored, with the readings in the order in which they came. */
  void restore(Consumer<SentSeconds> sent, BiConsumer<Long, Reading> waiting) {
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      while (entries.hasNext()) {
        KeyValue<String, byte[]> entry = entries.next();
        if (entry.key.startsWith(SENT)) {
          sent.accept(parse(entry.value, SentSeconds.class));
        } else if (entry.key.startsWith(WAITING)) {
          long number = Long.parseLong(entry.key.substring(WAITING.length()));
          next = number + 1;
          waiting.accept(number, parse(entry.value, Reading.class));
        }
      }
    }
  }

  /** Returns the reading's number. */
  long add(Reading reading) {
    store.put(keyOf(next), json(reading));
    return next++;
  }

  void remove(long number) {
    store.delete(keyOf(number));
  }

  void put(SentSeconds sent) {
    store.put(SENT + Json.line(sent.key()), json(sent));
  }

  void forget(Reading.Key key) {
    store.delete(SENT + Json.line(key));
  }

  static byte[] json(Object value) {
    return Json.line(value).getBytes(StandardCharsets.UTF_8);
  }

  static <T> T parse(byte[] json, Class<T> type) {
    try {
      return Json.MAPPER.readValue(json, type);
    } catch (IOException e) {
      throw new UncheckedIOException("the rooms' state cannot be read: " + e.getMessage(), e);
    }
  }

  private static String keyOf(long number) {
    String digits = Long.toString(number);
    return WAITING + "0".repeat(NUMBER_DIGITS - digits.length()) + digits;
  }
}

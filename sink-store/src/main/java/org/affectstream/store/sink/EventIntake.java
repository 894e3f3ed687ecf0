package org.affectstream.store.sink;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.runtime.session.Hashes;
import org.affectstream.runtime.session.SendingTime;
import org.affectstream.runtime.session.SessionRule;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.store.folder.Ledger;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.WindowKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the events of any topic but the samples, each once. A broker that loses the end of its log
 * has the stages make some results and dead letters again, which the archive may have already.
 */
final class EventIntake<V extends SpecificRecord> implements Intake<V> {
  /** Longer than the tail that a power cut takes. */
  private static final int ROOM_SECONDS_KEPT = 120;

  private final EventTable<V> table;
  private final Deserializer<V> decoder;
  private final Forgotten people;
  private final Duration silence;
  private final boolean ofWindows;
  private final Map<String, Ledger.Newest> stored = new HashMap<>();

  /** By the parts of their series, which are hashed once for each file. */
  private final Map<List<String>, Ledger.Newest> changed = new HashMap<>();

  EventIntake(ClientSettings settings, Forgotten people, EventTable<V> table) {
    this.people = people;
    this.table = table;
    decoder = settings.serde(table.topic()).deserializer();
    silence = new SessionRule(settings).silence();
    ofWindows = WindowKey.appliesTo(table.topic());
  }

  @Override
  public void startFrom(Ledger ledger, String topicId) {
    changed.clear();
    stored.clear();
    stored.putAll(ledger.newest());
  }

  /** An event is held as its bytes: decoded, it is hundreds of small objects. */
  @Override
  public @Nullable Held<V> admit(ConsumerRecord<byte[], byte[]> record) {
    String topic = record.topic();
    Headers headers = record.headers();
    byte[] value = record.value();
    Supplier<V> decoded = () -> decoder.deserialize(topic, headers, value);
    V event;
    try {
      event = decoded.get();
    } catch (SerializationException e) {
      DeadLetters.throwUnlessRecordsFault(e);
      if (table.topic().equals(Topic.FEATURES)) { // the classify stage reports those
        return null;
      }
      throw e;
    }
    if (people.cover(event, SendingTime.of(record))) {
      return null;
    }
    WindowKey key = keyOf(event);
    return key == null || isNew(key, SendingTime.of(record))
        ? new Held<>(table.sessionOf(event), decoded)
        : null;
  }

  @Override
  public Ledger update(Ledger ledger) {
    Map<String, Ledger.Newest> byHash = new HashMap<>();
    changed.forEach((series, newest) -> byHash.put(hash(series), newest));
    return ledger.withNewest(byHash, silence.multipliedBy(SILENCES_KEPT));
  }

  /** A dead letter is a series of its own. */
  private @Nullable WindowKey keyOf(V event) {
    if (event instanceof DeadLetter letter) {
      String content = String.valueOf(Objects.hash(letter.getKey(), letter.getValue()));
      return new WindowKey(List.of(letter.getStage(), DeadLetters.key(letter), content), 0, 0);
    }
    if (event instanceof RoomEvent room) {
      // A room's clock may go back, so only the very same second is a repeat. With one of the two
      // numbers negated, a key is no newer than the last of its slot only if they are equal.
      long second = room.getTime().getEpochSecond();
      String slot = room.getSimulated() + " " + Math.floorMod(second, ROOM_SECONDS_KEPT);
      return new WindowKey(List.of(room.getRoom(), room.getModelName(), slot), -second, second);
    }
    return ofWindows ? WindowKey.of(event) : null;
  }

  /** A series comes in order, so only its newest need be known. */
  private boolean isNew(WindowKey key, long sentMillis) {
    Ledger.Newest newest = changed.get(key.series());
    if (newest == null) {
      newest = stored.get(hash(key.series()));
    }
    if (newest != null
        && key.firstSample() <= newest.firstSample()
        && key.time() <= newest.time()
        && sentMillis - newest.sent() <= silence.toMillis()) {
      return false;
    }
    long now = System.currentTimeMillis() / 1000;
    changed.put(key.series(), new Ledger.Newest(key.firstSample(), key.time(), sentMillis, now));
    return true;
  }

  private static String hash(List<String> series) {
    return Hashes.of(String.join("\n", series));
  }
}

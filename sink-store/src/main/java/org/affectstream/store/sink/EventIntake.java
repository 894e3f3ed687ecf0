package org.affectstream.store.sink;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.affectstream.runtime.events.DeadLetters;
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
  private final EventTable<V> table;
  private final Deserializer<V> decoder;
  private final Forgotten people;
  private final boolean ofWindows;
  private final StoredEvents stored;

  EventIntake(ClientSettings settings, Forgotten people, EventTable<V> table) {
    this.people = people;
    this.table = table;
    decoder = settings.serde(table.topic()).deserializer();
    stored = new StoredEvents(new SessionRule(settings).silence());
    ofWindows = WindowKey.appliesTo(table.topic());
  }

  @Override
  public void startFrom(Ledger ledger, String topicId) {
    stored.startFrom(ledger.newest());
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
    return isNew(event, SendingTime.of(record))
        ? new Held<>(table.sessionOf(event), decoded)
        : null;
  }

  @Override
  public Ledger update(Ledger ledger) {
    return ledger.withNewest(stored.changes(), stored.silence().multipliedBy(SILENCES_KEPT));
  }

  /** A dead letter is a series of its own. */
  private boolean isNew(V event, long sentMillis) {
    if (event instanceof DeadLetter letter) {
      String content = String.valueOf(Objects.hash(letter.getKey(), letter.getValue()));
      List<String> series = List.of(letter.getStage(), DeadLetters.key(letter), content);
      return stored.addWindow(new WindowKey(series, 0, 0), sentMillis);
    }
    if (event instanceof RoomEvent room) {
      return stored.addSecond(
          List.of(room.getRoom(), room.getModelName(), String.valueOf(room.getSimulated())),
          room.getTime().getEpochSecond(),
          sentMillis);
    }
    return !ofWindows || stored.addWindow(WindowKey.of(event), sentMillis);
  }
}

package org.affectstream.features;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** The features topology with no broker. */
final class FeaturesDriver implements AutoCloseable {
  private final ClientSettings settings;
  private final List<Model> models;
  private final TopologyTestDriver driver;
  private final TestInputTopic<String, byte[]> samples;

  FeaturesDriver(Model... models) {
    this(ClientSettings.offline(), List.of(models));
  }

  FeaturesDriver(ClientSettings settings, List<Model> models) {
    this.settings = settings;
    this.models = models;
    driver = new TopologyTestDriver(FeaturesStage.topology(settings, session -> models));
    samples =
        driver.createInputTopic(
            settings.topic(Topic.SAMPLES), new StringSerializer(), new ByteArraySerializer());
  }

  void send(SessionInfo session, List<SampleBlock> blocks) {
    blocks.forEach(block -> send(Chunks.toChunk(session, block, false)));
  }

  void send(SampleChunk chunk) {
    send(chunk.getHeadset(), encoded(chunk));
  }

  void send(String key, byte[] value) {
    samples.pipeInput(key, value);
  }

  byte[] encoded(SampleChunk chunk) {
    return settings
        .serde(Topic.SAMPLES)
        .serializer()
        .serialize(settings.topic(Topic.SAMPLES), chunk);
  }

  /** What has come out since the last call, as JSON, which shows every bit of a number. */
  <V extends SpecificRecord> List<String> drainJson(Topic<V> topic) {
    return drain(topic).stream().map(EventJson::line).toList();
  }

  <V extends SpecificRecord> List<V> drain(Topic<V> topic) {
    return driver
        .createOutputTopic(
            settings.topic(topic), new StringDeserializer(), settings.serde(topic).deserializer())
        .readValuesToList();
  }

  void pass(Duration time) {
    driver.advanceWallClockTime(time);
  }

  /** What is held for sessions, so without the note of the newest record that was answered. */
  List<KeyValue<byte[], byte[]>> state() {
    List<KeyValue<byte[], byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<byte[], byte[]> all = store().all()) {
      all.forEachRemaining(entries::add);
    }
    entries.removeIf(entry -> entry.key[0] == 'P');
    return entries;
  }

  /** A new topology that has only this one's store, after a pause. This one is closed. */
  FeaturesDriver restarted() {
    pass(UnsavedChunks.REVIEW_EVERY);
    pass(UnsavedChunks.LONGEST);
    List<KeyValue<byte[], byte[]>> state = state();
    close();
    FeaturesDriver next = new FeaturesDriver(settings, models);
    next.store().putAll(state);
    return next;
  }

  private KeyValueStore<byte[], byte[]> store() {
    return driver.getKeyValueStore(FeaturesStage.STORE);
  }

  @Override
  public void close() {
    driver.close();
  }
}

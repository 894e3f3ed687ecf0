package org.affectstream.features;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.affectstream.core.model.Model;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.streams.InputLog;
import org.affectstream.runtime.streams.RecordMark;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** One partition's processor, which can lose its memory while its store and its topic stay. */
final class CrashingPartition {
  private static final ClientSettings SETTINGS = ClientSettings.offline();
  private static final String TOPIC = SETTINGS.topic(Topic.SAMPLES);

  private final List<Model> models;
  private final List<ConsumerRecord<byte[], byte[]>> log = new ArrayList<>();
  private final MockProcessorContext<String, SpecificRecord> context = new MockProcessorContext<>();
  private final KeyValueStore<byte[], byte[]> store =
      Stores.keyValueStoreBuilder(
              Stores.inMemoryKeyValueStore(FeaturesStage.STORE),
              Serdes.ByteArray(),
              Serdes.ByteArray())
          .withLoggingDisabled()
          .build();
  private ChunkProcessor processor;
  private long nextOffset;
  private long nowMillis;

  CrashingPartition(Model... models) {
    this.models = List.of(models);
    context.setCurrentSystemTimeMs(nowMillis);
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    start();
  }

  void send(SampleChunk chunk) {
    send(chunk.getHeadset(), SETTINGS.serde(Topic.SAMPLES).serializer().serialize(TOPIC, chunk));
  }

  void send(String headset, byte[] value) {
    byte[] key = headset.getBytes(StandardCharsets.UTF_8);
    log.add(
        new ConsumerRecord<>(
            TOPIC,
            0,
            nextOffset,
            nowMillis,
            TimestampType.CREATE_TIME,
            key.length,
            value.length,
            key,
            value,
            new RecordHeaders(),
            Optional.empty()));
    context.setRecordMetadata(TOPIC, 0, nextOffset++);
    processor.process(new Record<>(key, value, nowMillis));
  }

  void skipOffsets(long count) {
    nextOffset += count;
  }

  void pass(Duration time) {
    nowMillis += time.toMillis();
    context.setCurrentSystemTimeMs(nowMillis);
    List.copyOf(context.scheduledPunctuators()).stream()
        .filter(scheduled -> !scheduled.cancelled())
        .forEach(scheduled -> scheduled.getPunctuator().punctuate(nowMillis));
  }

  /** Returns how many records the new processor read again. */
  int crash() {
    context.scheduledPunctuators().forEach(MockProcessorContext.CapturedPunctuator::cancel);
    return start();
  }

  /** All that has gone to the topic, as JSON. */
  List<String> sent(Topic<?> topic) {
    return context.forwarded(topic.name()).stream()
        .map(forward -> EventJson.line(forward.record().value()))
        .toList();
  }

  private int start() {
    List<ConsumerRecord<byte[], byte[]>> readAgain = new ArrayList<>();
    InputLog processed =
        new InputLog(SETTINGS, FeaturesStage.NAME, Topic.SAMPLES) {
          @Override
          public void readProcessed(
              int partition,
              long from,
              Optional<RecordMark> answered,
              Consumer<ConsumerRecord<byte[], byte[]>> each) {
            log.stream().filter(record -> record.offset() >= from).forEach(readAgain::add);
            readAgain.forEach(each);
          }
        };
    processor =
        new ChunkProcessor(
            new ChunkReader(SETTINGS),
            session -> models,
            SessionLimits.of(SETTINGS),
            () -> Withdrawals.NONE,
            processed,
            new OrderlyStop());
    processor.init(context);
    return readAgain.size();
  }
}

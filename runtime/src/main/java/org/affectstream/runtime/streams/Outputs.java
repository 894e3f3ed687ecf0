package org.affectstream.runtime.streams;

import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** How a processor sends events to the pipeline's topics. Each sink is named for its topic. */
public final class Outputs {
  private final String stage;
  private final ProcessorContext<String, ? super SpecificRecord> context;

  private long timestamp;

  public Outputs(String stage, ProcessorContext<String, ? super SpecificRecord> context) {
    this.stage = stage;
    this.context = context;
    timestamp = context.currentSystemTimeMs();
  }

  /** What follows carries the time at which this record was sent, so consumers can see the lag. */
  public void answering(Record<byte[], byte[]> input) {
    timestamp = input.timestamp();
  }

  /** Of the record being answered, in ms since 1970. */
  public long timestamp() {
    return timestamp;
  }

  /** Gives the processor a sink for each of the topics, and one for dead letters. */
  public static void addSinks(
      Topology topology, String processor, ClientSettings settings, Topic<?>... topics) {
    for (Topic<?> topic : topics) {
      addSink(topology, processor, settings, topic);
    }
    addSink(topology, processor, settings, Topic.DEAD_LETTERS);
  }

  private static <V extends SpecificRecord> void addSink(
      Topology topology, String processor, ClientSettings settings, Topic<V> topic) {
    topology.addSink(
        topic.name(),
        settings.topic(topic),
        new StringSerializer(),
        settings.serde(topic).serializer(),
        processor);
  }

  /** The input's headers are left behind: they may name the input's schema. */
  public <V extends SpecificRecord> void send(Topic<V> topic, String key, V event) {
    context.forward(new Record<>(key, event, timestamp, new RecordHeaders()), topic.name());
  }

  /** Sends the record being processed to dead letters. */
  public void refuse(Record<byte[], byte[]> record, @Nullable String reason) {
    RecordMetadata origin = origin();
    refuse(
        origin.topic(), origin.partition(), origin.offset(), record.key(), record.value(), reason);
  }

  public void refuse(
      String topic,
      int partition,
      long offset,
      byte @Nullable [] key,
      byte @Nullable [] value,
      @Nullable String reason) {
    DeadLetter letter = DeadLetters.of(stage, topic, partition, offset, key, value, reason);
    send(Topic.DEAD_LETTERS, DeadLetters.key(letter), letter);
  }

  /** Where the record being processed came from. */
  public RecordMetadata origin() {
    return context.recordMetadata().orElseThrow();
  }
}

package org.affectstream.ops.testing;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.broker.LocalCluster;
import org.affectstream.ops.logging.Logs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** One test's own topics on a real broker and registry. */
public record TestCluster(ClientSettings settings) {
  /** How long a test waits for something that must happen. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static LocalCluster cluster;

  /** New, empty topics of two partitions, on the broker that all tests of this JVM share. */
  public static TestCluster shared() {
    ClientSettings settings =
        running()
            .settings()
            .withPrefix("test" + PREFIXES.incrementAndGet())
            .with(Cluster.PARTITIONS, "2");
    Cluster.prepare(settings);
    return new TestCluster(settings);
  }

  /** The arguments, then the flags that point a command at these topics: for {@link Cli}. */
  public Object[] command(Object... arguments) {
    return Stream.concat(
            Stream.of(arguments),
            Stream.of(
                "--kafka",
                settings.kafka(),
                "--registry",
                settings.registry().url(),
                "--prefix",
                settings.prefix()))
        .toArray();
  }

  /** Sends the events under one key, in order, and waits until the broker has them. */
  public <V extends SpecificRecord> void send(Topic<V> topic, String key, List<V> events) {
    Serializer<V> serializer = settings.serde(topic).serializer();
    sendBytes(
        topic,
        key,
        events.stream()
            .map(event -> serializer.serialize(settings.topic(topic), event))
            .toArray(byte[][]::new));
  }

  public void sendBytes(Topic<?> topic, String key, byte[]... values) {
    try (Producer<String, byte[]> producer =
        new KafkaProducer<>(settings.producerProperties(new Properties()))) {
      var sent =
          Stream.of(values)
              .map(value -> producer.send(new ProducerRecord<>(settings.topic(topic), key, value)))
              .toList();
      for (var acknowledgement : sent) {
        acknowledgement.get();
      }
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  /** Every event committed so far. Those of one key are in order. */
  public <V extends SpecificRecord> List<V> read(Topic<V> topic) {
    return await(topic, events -> true);
  }

  /** Waits for at least this many committed events, and returns all there are. */
  public <V extends SpecificRecord> List<V> await(Topic<V> topic, int count) {
    return await(topic, events -> events.size() >= count);
  }

  /** Waits until the committed events, taken together, are enough, and returns them. */
  public <V extends SpecificRecord> List<V> await(Topic<V> topic, Predicate<List<V>> enough) {
    Properties quick = new Properties();
    quick.put("fetch.max.wait.ms", "50");
    try (KafkaConsumer<String, V> consumer =
        new KafkaConsumer<>(
            settings.consumerProperties(quick),
            new StringDeserializer(),
            settings.serde(topic).deserializer())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(settings.topic(topic)).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      List<V> events = new ArrayList<>();
      Instant deadline = Instant.now().plus(PATIENCE);
      while (partitions.stream()
              .anyMatch(partition -> consumer.position(partition) < ends.get(partition))
          || !enough.test(events)) {
        if (Instant.now().isAfter(deadline)) {
          throw new AssertionError(
              "gave up on " + settings.topic(topic) + " after " + events.size() + " events");
        }
        consumer.poll(Duration.ofMillis(100)).forEach(record -> events.add(record.value()));
      }
      return events;
    }
  }

  /** The log of the broker and of the stages is {@code ops/target/affect.log}. */
  private static synchronized LocalCluster running() {
    if (cluster == null) {
      Path target = Checkout.root().resolve("ops/target");
      Path folder = target.resolve("test-cluster-" + UUID.randomUUID());
      Logs.toFolder(target);
      cluster = LocalCluster.start(folder, 0, 0);
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    cluster.close();
                    Folders.delete(folder);
                  }));
    }
    return cluster;
  }
}

package org.affectstream.ops.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.streams.StreamsStage;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stages put off their flushes until the commit, so it is the commit that must fail. */
class RefusedResultTest {
  private final ClientSettings settings = TestCluster.shared().settings();
  private final String open = settings.topic(Topic.BANDS);
  private final String strict = settings.topic(Topic.FEATURES);

  @Test
  void aResultThatTheBrokerRefusesHoldsBackItsWholeTransaction(@TempDir Path state)
      throws Exception {
    changeAgeLimit(AlterConfigOp.OpType.SET);
    sendAnOldRecord();
    StreamsBuilder copying = new StreamsBuilder();
    KStream<byte[], byte[]> input =
        copying.stream(
            settings.topic(Topic.SAMPLES), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()));
    input.to(open);
    input.to(strict);

    ClientSettings sendingOnlyAtCommits = settings.with("linger.ms", "5000");
    try (StreamsStage stage =
        StreamsStage.start("copy", sendingOnlyAtCommits, state, copying.build())) {
      assertThat(read(open, "read_uncommitted", 2)).as("tried again").hasSizeGreaterThan(1);
      assertThat(read(open, "read_committed", 0)).isEmpty();

      changeAgeLimit(AlterConfigOp.OpType.DELETE);

      assertThat(read(strict, "read_committed", 1)).containsExactly("one");
      assertThat(read(open, "read_committed", 1)).containsExactly("one");
      assertThat(stage.failure()).isEmpty();
    }
  }

  private void sendAnOldRecord() {
    long sent = Instant.now().minusSeconds(600).toEpochMilli();
    try (KafkaProducer<String, byte[]> producer =
        new KafkaProducer<>(settings.producerProperties(new Properties()))) {
      String topic = settings.topic(Topic.SAMPLES);
      assertThat(producer.send(new ProducerRecord<>(topic, 0, sent, "h1", "one".getBytes(UTF_8))))
          .succeedsWithin(TestCluster.PATIENCE);
    }
  }

  /** While the limit is set, the topic refuses records that are a minute old. */
  private void changeAgeLimit(AlterConfigOp.OpType change) throws Exception {
    try (Admin admin = Admin.create(settings.adminProperties())) {
      ConfigEntry limit = new ConfigEntry("message.timestamp.before.max.ms", "60000");
      admin
          .incrementalAlterConfigs(
              Map.of(
                  new ConfigResource(ConfigResource.Type.TOPIC, strict),
                  List.of(new AlterConfigOp(limit, change))))
          .all()
          .get();
    }
  }

  /** All that the topic holds, once that is at least so many records. */
  private List<String> read(String topic, String isolation, int least) {
    Properties level = new Properties();
    level.put("isolation.level", isolation);
    List<TopicPartition> partitions =
        List.of(new TopicPartition(topic, 0), new TopicPartition(topic, 1));
    List<String> values = new ArrayList<>();
    Instant deadline = Instant.now().plus(TestCluster.PATIENCE);
    try (KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(settings.consumerProperties(level))) {
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (values.size() < least
          || partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        assertThat(Instant.now()).as("waiting for %s", topic).isBefore(deadline);
        consumer
            .poll(Duration.ofMillis(100))
            .forEach(record -> values.add(new String(record.value(), UTF_8)));
      }
    }
    return values;
  }
}

package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.sink.Rolling;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;

/** The three stages in this process, on topics of their own. */
final class SmallLab implements AutoCloseable {
  final TestCluster cluster;
  final List<String> warnings = new CopyOnWriteArrayList<>();
  final Path archive;

  private final ClientSettings settings;
  private final Path data;
  private Pipeline pipeline;

  SmallLab(Path data) {
    this(TestCluster.shared(), data);
  }

  SmallLab(TestCluster cluster, Path data) {
    this.cluster = cluster;
    settings = cluster.settings().with(Rolling.SECONDS, "1");
    this.data = data;
    archive = Stages.archive(data);
    start();
  }

  void start() {
    pipeline = Pipeline.start(settings, Stages.all(settings, data, warnings::add), warnings::add);
    pipeline.awaitRunning(TestCluster.PATIENCE);
  }

  void send(List<SampleChunk> chunks) {
    cluster.send(Topic.SAMPLES, chunks.get(0).getHeadset(), chunks);
  }

  /** As a producer would have sent them that long ago. */
  @SuppressWarnings("FutureReturnValueIgnored") // A lost chunk would fail the test.
  void sendAsOf(Duration ago, List<SampleChunk> chunks) {
    String topic = settings.topic(Topic.SAMPLES);
    Serializer<SampleChunk> serializer = settings.serde(Topic.SAMPLES).serializer();
    long sent = Instant.now().minus(ago).toEpochMilli();
    try (Producer<String, byte[]> producer =
        new KafkaProducer<>(settings.producerProperties(new Properties()))) {
      for (SampleChunk chunk : chunks) {
        byte[] value = serializer.serialize(topic, chunk);
        producer.send(new ProducerRecord<>(topic, null, sent, chunk.getHeadset(), value));
      }
    }
  }

  /** Returns once all that was sent, and its results, are in the archive. */
  void settle() {
    assertThat(pipeline.drain(TestCluster.PATIENCE)).isTrue();
    try (Admin admin = Admin.create(settings.adminProperties())) {
      Rig.patiently(
          "the store",
          () ->
              new Backlogs(settings, admin)
                  .of(Reader.STORE).stream().allMatch(backlog -> backlog.records() == 0));
    }
  }

  /** The samples on each channel of each archived session, by "participant session". */
  Map<String, Long> archived() {
    return Cli.ok("archive", "list", "--json", "--archive", archive).events().stream()
        .collect(
            Collectors.toMap(
                line -> line.get("participant").asText() + " " + line.get("session").asText(),
                line -> line.get("samples").asLong(),
                Long::sum));
  }

  /** The second at which each of the session's band windows starts. */
  List<Long> windows(String session) {
    return cluster.read(Topic.BANDS).stream()
        .filter(event -> event.getSession().equals(session))
        .map(event -> event.getFirstSample() / Signal.RATE)
        .toList();
  }

  /** The chunks that the dead letters hold. */
  List<SampleChunk> refused() {
    return cluster.read(Topic.DEAD_LETTERS).stream()
        .map(
            letter ->
                settings
                    .serde(Topic.SAMPLES)
                    .deserializer()
                    .deserialize(letter.getTopic(), letter.getValue().array()))
        .toList();
  }

  @Override
  public void close() {
    pipeline.close();
  }
}

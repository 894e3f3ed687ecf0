package org.affectstream.ops.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TailCommandTest {
  private static Marker note(String headset, String text) {
    return Marker.newBuilder()
        .setHeadset(headset)
        .setKind(MarkerKind.NOTE)
        .setTime(Instant.EPOCH)
        .setText(text)
        .build();
  }

  @Test
  void printsCommittedEventsAndSkipsWhatItCannotRead() {
    TestCluster cluster = TestCluster.shared();
    cluster.send(Topic.MARKERS, "a", List.of(note("a", "one\033[2J")));
    cluster.sendBytes(Topic.MARKERS, "a", new byte[] {9});
    sendAndAbort(cluster.settings(), note("a", "aborted"));
    cluster.send(Topic.MARKERS, "b", List.of(note("b", "two")));

    Cli json =
        Cli.ok(cluster.command("tail", "markers", "--json", "--from-start", "--idle-exit", 0));
    Cli text =
        Cli.ok(
            cluster.command(
                "tail",
                cluster.settings().topic(Topic.MARKERS),
                "--headset",
                "a",
                "--from-start",
                "--idle-exit",
                0));

    assertThat(json.events())
        .extracting(event -> event.get("text").asText())
        .containsExactlyInAnyOrder("one\033[2J", "two");
    assertThat(json.err()).contains("skipped", "wire format");
    assertThat(text.out().lines()).containsExactly("1970-01-01 00:00:00.000  a  NOTE one?[2J");
    assertThat(Cli.ok(cluster.command("tail", "markers", "--idle-exit", 0)).out()).isEmpty();
  }

  @Test
  void namesWhatIsWrong(@TempDir Path folder) throws IOException {
    TestCluster cluster = TestCluster.shared();
    String kafka = cluster.settings().kafka();
    String closed = "127.0.0.1:" + Ports.free();
    Path brief =
        Files.writeString(folder.resolve("brief"), "\uFEFFaffect.timeout.seconds = 1 \r\n");

    assertThat(Cli.refusal(cluster.command("tail", "feelings")))
        .contains("no topic 'feelings'", "emotion, valence");
    assertThat(Cli.refusal(cluster.command("tail", "other.emotion", "--idle-exit", 0)))
        .contains("no topic other.emotion");
    assertThat(Cli.refusal(cluster.command("tail", "emotion", "--idle-exit", -1)))
        .contains("--idle-exit");
    assertThat(
            Cli.refusal(cluster.command("tail", "emotion", "--config", folder.resolve("absent"))))
        .contains("absent: no such file");
    assertThat(Cli.refusal("tail", "emotion", "--kafka", closed))
        .contains("cannot reach a Kafka broker at " + closed, "affect up");
    assertThat(Cli.refusal("tail", "emotion", "--kafka", kafka, "--registry", closed))
        .contains("cannot reach the schema registry at http://" + closed);
    assertThat(
            Cli.refusal(
                "tail",
                "emotion",
                "--kafka",
                cluster.settings().registry().url(),
                "--config",
                brief))
        .contains("does not answer as Kafka does");
  }

  private static void sendAndAbort(ClientSettings settings, Marker marker) {
    Properties transactional = new Properties();
    transactional.put("transactional.id", settings.group("aborter"));
    String topic = settings.topic(Topic.MARKERS);
    try (Producer<String, byte[]> producer =
        new KafkaProducer<>(settings.producerProperties(transactional))) {
      producer.initTransactions();
      producer.beginTransaction();
      assertThat(
              producer.send(
                  new ProducerRecord<>(
                      topic,
                      "a",
                      settings.serde(Topic.MARKERS).serializer().serialize(topic, marker))))
          .succeedsWithin(TestCluster.PATIENCE);
      producer.abortTransaction();
    }
  }
}

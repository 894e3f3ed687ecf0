package org.affectstream.ops.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Model;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.registry.EmbeddedRegistry;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.RoomEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs that share no code with the pipeline, among them the examples of docs/topics.md. */
class OtherClientsTest {
  private static final String PYTHON = "/usr/bin/python3";
  private static final Path EXAMPLES = Checkout.root().resolve("examples");
  private static final Marker NOTE =
      Marker.newBuilder()
          .setHeadset("*")
          .setKind(MarkerKind.NOTE)
          .setTime(Instant.EPOCH)
          .setText("Tür zu")
          .build();
  private static final RoomEvent EMPTY_ROOM =
      RoomEvent.newBuilder()
          .setRoom("studio")
          .setTime(NOTE.getTime())
          .setSimulated(true)
          .setModelName("emotion")
          .setPeople(1)
          .setUsable(0)
          .build();

  @Test
  void pythonSendsAndGetsResultsAndReadsEveryTopic(@TempDir Path data) {
    assumePython();
    TestCluster cluster = TestCluster.shared();
    ClientSettings settings = cluster.settings();
    Model model = SimulatedModel.activateUnscreenedOn(settings);
    cluster.send(Topic.MARKERS, "*", List.of(NOTE));
    cluster.send(Topic.ROOM, "studio", List.of(EMPTY_ROOM));
    cluster.send(
        Topic.DEAD_LETTERS,
        "t/0/0",
        List.of(DeadLetters.of("features", "t", 0, 0, null, new byte[] {1}, "why")));
    try (Pipeline pipeline =
        Pipeline.start(
            settings, Stages.all(settings, data, Feedback.NONE).subList(0, 2), Feedback.NONE)) {
      python("produce.py", settings, Topic.SAMPLES);
      assertThat(pipeline.drain(TestCluster.PATIENCE)).isTrue();
    }

    Map<Topic<?>, List<JsonNode>> read = new HashMap<>();
    for (Topic<?> topic : Topic.ALL) {
      read.put(topic, new Cli(0, python("consume.py", settings, topic), "").events());
      assertThat(read.get(topic)).as(topic.name()).isNotEmpty().hasSameSizeAs(cluster.read(topic));
    }
    assertThat(read.get(Topic.MARKERS).get(0).get("text").asText()).isEqualTo(NOTE.getText());
    // A sine of amplitude 20 has a power of 20^2 / 2.
    assertThat(read.get(Topic.BANDS))
        .hasSize(39)
        .allSatisfy(
            event ->
                assertThat(event.at("/power/alpha/0").asDouble())
                    .isCloseTo(200, withinPercentage(5)));
    JsonNode last = read.get(Topic.EMOTION).get(read.get(Topic.EMOTION).size() - 1);
    assertThat(last.get("status").asText()).isEqualTo("OK");
    assertThat(last.get("model").asText()).isEqualTo(model.id());

    assertThat(
            Program.output(
                    Program.JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    EXAMPLES.resolve("ReadEmotions.java"),
                    settings.kafka(),
                    settings.registry().url(),
                    settings.prefix(),
                    2)
                .lines())
        .hasSize(2)
        .allMatch(line -> line.matches("python-1 (happy|neutral|sad) \\{.*}"));
  }

  @Test
  void bothNpmClientsRegisterAndDecode(@TempDir Path data) {
    Path node = Checkout.root().resolve("ops/src/test/node");
    Program.assumeInstalled("node");
    assumeTrue(Files.exists(node.resolve("node_modules")), "'npm ci' has not been run in " + node);
    try (EmbeddedRegistry registry = EmbeddedRegistry.start(data.resolve("registry.json"), 0)) {
      byte[] marker =
          ClientSettings.of("localhost:1", registry.url(), "affect", Map.of())
              .serde(Topic.MARKERS)
              .serializer()
              .serialize("affect.markers", NOTE);

      String seen =
          Program.output(
              "node", node.resolve("clients.js"), registry.url(), HexFormat.of().formatHex(marker));

      String each = "{\"text\":\"Tür zu\",\"own\":7,\"refused\":true}";
      assertThat(seen.strip()).isEqualTo("[" + each + "," + each + "]");
    }
  }

  private static String python(String script, ClientSettings settings, Topic<?> topic) {
    return Program.output(
        PYTHON,
        EXAMPLES.resolve(script),
        settings.kafka(),
        settings.registry().url(),
        settings.topic(topic));
  }

  private static void assumePython() {
    assumeTrue(Files.exists(Path.of(PYTHON)), "there is no " + PYTHON);
    try (Program probe =
        Program.start(Program.command(PYTHON, "-c", "import avro, confluent_kafka"))) {
      assumeTrue(probe.awaitExit() == 0, "Python lacks avro or confluent_kafka");
    }
  }
}

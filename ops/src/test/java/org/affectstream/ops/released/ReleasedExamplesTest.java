package org.affectstream.ops.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The release's three examples, unchanged, against today's schemas, stages and library. */
class ReleasedExamplesTest {
  private static final String PYTHON = "/usr/bin/python3";
  private static final int WINDOWS = 39;

  @TempDir Path folder;

  @Test
  void pythonSendsSignalAndBothReadersGetItsResults() throws IOException {
    assumePython();
    Frozen.unpack("examples", folder);
    TestCluster cluster = TestCluster.shared();
    ClientSettings settings = cluster.settings();
    Cli.ok(cluster.command("models", "publish", folder.resolve("example.model"), "--activate"));

    try (Pipeline pipeline =
        Pipeline.start(
            settings, Stages.all(settings, folder, Feedback.NONE).subList(0, 2), Feedback.NONE)) {
      python("produce.py", settings, Topic.SAMPLES);
      assertThat(pipeline.drain(TestCluster.PATIENCE)).isTrue();
    }

    // A sine of amplitude 20 has a power of 20^2 / 2.
    assertThat(python("consume.py", settings, Topic.BANDS))
        .hasSize(WINDOWS)
        .allSatisfy(
            event ->
                assertThat(event.at("/power/alpha/0").asDouble())
                    .isCloseTo(200, withinPercentage(5)));
    List<JsonNode> emotions = python("consume.py", settings, Topic.EMOTION);
    assertThat(emotions).hasSize(WINDOWS);
    JsonNode first =
        emotions.stream()
            .filter(event -> event.get("status").asText().equals("OK"))
            .findFirst()
            .orElseThrow();
    assertThat(
            Program.output(
                Program.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                folder.resolve("ReadEmotions.java"),
                settings.kafka(),
                settings.registry().url(),
                settings.prefix(),
                1))
        .startsWith("python-1 " + first.get("label").asText() + " {")
        .contains("happy=" + first.at("/probabilities/happy").asDouble());
  }

  private List<JsonNode> python(String script, ClientSettings settings, Topic<?> topic) {
    String printed =
        Program.output(
            PYTHON,
            folder.resolve(script),
            settings.kafka(),
            settings.registry().url(),
            settings.topic(topic));
    return new Cli(0, printed, "").events();
  }

  private static void assumePython() {
    assumeTrue(Files.exists(Path.of(PYTHON)), "there is no " + PYTHON);
    try (Program probe =
        Program.start(Program.command(PYTHON, "-c", "import avro, confluent_kafka"))) {
      assumeTrue(probe.awaitExit() == 0, "Python lacks avro or confluent_kafka");
    }
  }
}

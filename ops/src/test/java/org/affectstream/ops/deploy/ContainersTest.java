package org.affectstream.ops.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;

/** The pipeline on the images of docker-compose.yml, read back by Confluent's own consumer. */
class ContainersTest {
  @Test
  void confluentsConsoleConsumerReadsOurEvents(@TempDir Path data) throws Exception {
    assumeTrue(
        dockerIsInstalled() && DockerClientFactory.instance().isDockerAvailable(),
        "no Docker engine runs here");
    ComposeFile compose = ComposeFile.read();
    int port = Ports.free();
    try (Network network = Network.newNetwork();
        GenericContainer<?> kafka = container(compose, "kafka", network);
        GenericContainer<?> registry = container(compose, "schema-registry", network)) {
      // The broker must advertise its port on the host, so that port is chosen beforehand.
      kafka.setPortBindings(List.of(Ports.LOOPBACK + ":" + port + ":9092"));
      kafka.addEnv(
          "KAFKA_ADVERTISED_LISTENERS",
          "HOST://" + Ports.LOOPBACK + ":" + port + ",INNER://kafka:19092");
      kafka
          .waitingFor(
              Wait.forLogMessage(".*Kafka Server started.*", 1)
                  .withStartupTimeout(TestCluster.PATIENCE))
          .start();
      registry
          .withExposedPorts(8081)
          .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(TestCluster.PATIENCE))
          .start();
      ClientSettings settings =
          ClientSettings.of(
              Ports.LOOPBACK + ":" + port,
              registry.getHost() + ":" + registry.getMappedPort(8081),
              "affect",
              Map.of());

      try (Pipeline pipeline =
          Pipeline.start(settings, Stages.all(settings, data, Feedback.NONE), Feedback.NONE)) {
        SimulatedModel.activateOn(settings);
        Cli.ok(
            new TestCluster(settings)
                .command("produce", "simulate", "--seconds", 40, "--speed", "max", "--no-spool"));
        assertThat(pipeline.drain(TestCluster.PATIENCE)).isTrue();
      }

      for (Topic<?> topic :
          List.of(Topic.SAMPLES, Topic.BANDS, Topic.FEATURES, Topic.EMOTION, Topic.VALENCE)) {
        String printed =
            registry
                .execInContainer(
                    "kafka-avro-console-consumer",
                    "--bootstrap-server",
                    "kafka:19092",
                    "--topic",
                    settings.topic(topic),
                    "--from-beginning",
                    "--isolation-level",
                    "read_committed",
                    "--max-messages",
                    "5",
                    "--timeout-ms",
                    "60000")
                .getStdout();
        assertThat(printed.lines().filter(line -> line.startsWith("{\"headset\":\"sim-1\"")))
            .as(printed)
            .hasSize(5);
      }
    }
  }

  /** Testcontainers takes seconds to find out that there is none. */
  private static boolean dockerIsInstalled() {
    return System.getenv("DOCKER_HOST") != null
        || Program.isInstalled("docker")
        || Program.isInstalled("docker.exe");
  }

  private static GenericContainer<?> container(
      ComposeFile compose, String service, Network network) {
    GenericContainer<?> container = new GenericContainer<>(compose.image(service));
    container
        .withEnv(compose.environment(service))
        .withNetwork(network)
        .withNetworkAliases(service);
    return container;
  }
}

package org.affectstream.ops.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import kafka.server.KafkaConfig;
import org.affectstream.ops.cli.Affect;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be known of docker-compose.yml without Docker. */
class ComposeTest {
  @Test
  void everyCommandParsesAndEveryPortStaysOnLoopback() throws IOException {
    ComposeFile compose = ComposeFile.read();
    Terminal silent =
        new Terminal(
            new PrintWriter(new StringWriter()), new PrintWriter(new StringWriter()), false);

    for (String service : compose.ours()) {
      for (List<String> command : compose.commands(service)) {
        String[] arguments = command.toArray(String[]::new);
        assertThat(Affect.commandLine(silent, arguments).parseArgs(arguments).hasSubcommand())
            .isTrue();
      }
      assertThat(compose.environment("kafka").get("KAFKA_ADVERTISED_LISTENERS"))
          .contains(compose.environment(service).get("AFFECT_KAFKA"));
    }
    assertThat(compose.services().findValues("ports").stream().flatMap(JsonNode::valueStream))
        .isNotEmpty()
        .allMatch(port -> port.asText().startsWith("127.0.0.1:"));
    assertThat(Stages.NAMES)
        .allMatch(stage -> !compose.services().get(stage).has("ports"), "can be scaled");
  }

  @Test
  void kafkaAcceptsItsSettings() throws IOException {
    Map<String, String> environment = ComposeFile.read().environment("kafka");
    Map<String, String> settings = new HashMap<>();
    environment.forEach(
        (name, value) ->
            settings.put(
                name.replace("KAFKA_", "").replace('_', '.').toLowerCase(Locale.ROOT), value));

    assertThat(Uuid.fromString(settings.remove("cluster.id"))).isNotNull();
    assertThat(KafkaConfig.configDef().names()).containsAll(settings.keySet());
    assertThat(new KafkaConfig(settings, false).nodeId()).isEqualTo(1);
  }

  /** On the embedded broker, with loopback and free ports in place of the containers' own. */
  @Test
  @Tag("long")
  void itsCommandsWorkAsPlainProcesses(@TempDir Path folder) throws IOException {
    ComposeFile compose = ComposeFile.read();
    TestCluster cluster = TestCluster.shared();
    Map<String, String> local =
        Map.of("0.0.0.0", Ports.LOOPBACK, "9464", "0", "8080", "0", "/archive", "archive");
    List<Program> running = new ArrayList<>();
    try {
      for (String service : compose.ours()) {
        for (List<String> command : compose.commands(service)) {
          ProcessBuilder process =
              Cli.process(command.stream().map(word -> local.getOrDefault(word, word)).toArray())
                  .directory(folder.toFile());
          process.command().add(1, "-Duser.home=" + folder);
          process
              .environment()
              .putAll(
                  Map.of(
                      "AFFECT_KAFKA",
                      cluster.settings().kafka(),
                      "AFFECT_REGISTRY",
                      cluster.settings().registry().url(),
                      "AFFECT_PREFIX",
                      cluster.settings().prefix()));
          Program program = Program.start(process);
          running.add(program);
          if (service.equals("model")) {
            assertThat(program.awaitExit()).as(program.err()).isZero();
          } else if (command.get(0).equals("run")) {
            program.awaitReady();
          }
        }
      }
      cluster.await(
          Topic.VALENCE,
          events ->
              events.stream()
                      .filter(event -> event.getStatus().equals("OK"))
                      .map(ValenceEvent::getHeadset)
                      .distinct()
                      .count()
                  == 8);
      assertThat(Cli.ok(cluster.command("status")).out()).contains("8 streaming");
    } finally {
      running.forEach(Program::close);
    }
  }
}

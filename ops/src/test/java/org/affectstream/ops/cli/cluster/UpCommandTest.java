package org.affectstream.ops.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.broker.BrokerSettings;
import org.affectstream.ops.broker.DataFolder;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.EventTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class UpCommandTest {
  @TempDir Path folder;

  @Test
  void refusesATakenPortOrFolderBeforeStartingAnything() throws IOException {
    Path data = folder.resolve("data");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      assertThat(Cli.refusal("up", "--data", data, "--kafka-port", port, "--registry-port", 0))
          .contains("port " + port, "is taken", "--kafka-port");
      assertThat(Cli.refusal("up", "--data", data, "--kafka-port", 0, "--registry-port", port))
          .contains("is taken", "--registry-port");
    }
    try (DataFolder held = DataFolder.claim(data)) {
      assertThat(Cli.refusal("up", "--data", held.path())).contains("in use");
    }
    int port = Ports.free();
    assertThat(Cli.refusal("up", "--data", data, "--kafka-port", port, "--registry-port", port))
        .contains("twice");
    assertThat(Cli.refusal("up", "--data", data, "--kafka-port", 70_000)).contains("0 to 65535");
    assertThat(Cli.refusal("up", "--data", data.resolve(".lock"))).contains("is a file");
    assertThat(Cli.refusal("up", "--data", data, "--listen", "0.0.0.0"))
        .contains("names no computer");
    assertThat(data.resolve("kafka")).doesNotExist();
  }

  @Test
  void anUnreachableClusterLeavesNoFolderBehind() {
    Path data = folder.resolve("data");
    String closed = "127.0.0.1:" + Ports.free();

    assertThat(Cli.refusal("up", "--data", data, "--kafka", closed))
        .contains("cannot reach a Kafka broker");
    assertThat(Cli.refusal("up", "--data", data, "--kafka", closed, "--reset"))
        .contains("--reset is for the embedded broker");
    assertThat(Cli.refusal("run", "store", "--data", data, "--kafka", closed))
        .contains("cannot reach a Kafka broker");
    assertThat(Cli.refusal("run", "everything", "--data", data, "--kafka", closed))
        .contains("no stage 'everything'", "classify");
    assertThat(data).doesNotExist();
  }

  /** The broker runs as it would on Windows; Windows's own file locks cannot be shown here. */
  @Test
  void runResetAndRunAgainWithALabComputerOverTls() throws IOException {
    Path data = folder.resolve("eeg data");
    Path client = data.resolve("security/client.properties");
    String listen = "127.0.0.1:" + freePair();
    try (Program up = upAsOnWindows(data, "--listen", listen)) {
      up.awaitReady();
      assertThat(Cli.refusal("up", "--data", data)).contains("in use");
      String password = Files.readString(data.resolve("security/password")).strip();
      refusesAllButTheRightCredentials(client, password, listen);

      try (Program stage =
          Program.start(
              verbose(Cli.process("run", "features", "--data", data, "--config", client)))) {
        stage.awaitReady();
        Cli.ok(
            "produce",
            "simulate",
            "--seconds",
            3,
            "--speed",
            "max",
            "--no-spool",
            "--config",
            client);
        TestCluster lab = new TestCluster(settingsIn(client));
        lab.await(Topic.BANDS, 2);
        stage.stop();
        assertThat(stage.err()).contains("SASL_SSL").doesNotContain(password);
      }
      up.stop();
      assertThat(up.out() + up.err() + Files.readString(data.resolve("logs/affect.log")))
          .doesNotContain(password);
      assertThat(up.err()).doesNotContain("\tat ", "still waiting");
    }
    assertThat(new TopicFolder<>(data.resolve("archive"), new EventTable<>(Topic.BANDS)).files())
        .isNotEmpty();

    try (Program again = upAsOnWindows(data, "--listen", listen, "--reset")) {
      again.awaitReady();
      assertThat(
              Cli.ok("tail", "bands", "--from-start", "--idle-exit", 0, "--config", client).out())
          .isEmpty();
      Cli.ok(
          "produce",
          "simulate",
          "--seconds",
          3,
          "--speed",
          "max",
          "--no-spool",
          "--config",
          client);
      new TestCluster(settingsIn(client)).await(Topic.BANDS, 2);
    }
    try (Stream<Path> kept = Files.list(data)) {
      assertThat(kept.filter(path -> path.getFileName().toString().startsWith("archive-")))
          .hasSize(1);
    }
  }

  private void refusesAllButTheRightCredentials(Path client, String password, String listen)
      throws IOException {
    String right = Files.readString(client);
    Map<String, String> wrong =
        Map.of(
            right.replace("password=\"" + password, "password=\"wrong"),
            "refuses the credentials",
            right.replace("lab:" + password, "lab:wrong"),
            "refuses the user and password",
            right.replaceAll("(?m)^basic.*", ""),
            "wants a user and password",
            right.replaceAll("(?m)^ssl.*", ""),
            "no TLS connection",
            right.replaceAll("(?m)^schema.registry.ssl.*", ""),
            "is not trusted",
            right.replace("password=\"" + password + "\"", "password=a " + password),
            "sasl.jaas.config must read",
            "bootstrap.servers=" + listen,
            "it wants TLS");
    for (Map.Entry<String, String> attempt : wrong.entrySet()) {
      Path file =
          Files.writeString(
              folder.resolve("wrong.properties"), attempt.getKey() + "\naffect.timeout.seconds=60");
      assertThat(Cli.refusal("tail", "bands", "--idle-exit", 0, "--config", file))
          .contains(attempt.getValue())
          .doesNotContain(password);
    }
  }

  private static Program upAsOnWindows(Path data, Object... more) {
    ProcessBuilder up =
        Cli.process(
            Stream.concat(
                    Stream.of("up", "--data", data, "--kafka-port", 0, "--registry-port", 0),
                    Stream.of(more))
                .toArray());
    up.command().add(1, "-D" + BrokerSettings.KEEP_FILES + "=true");
    return Program.start(up);
  }

  private static ProcessBuilder verbose(ProcessBuilder command) {
    command.environment().put("AFFECT_LOG", "info");
    return command;
  }

  private static ClientSettings settingsIn(Path file) {
    return CommandLine.populateCommand(new ClientFlags(), "--config", file.toString()).settings();
  }

  /** A free port whose successor is free too. */
  private static int freePair() {
    int port = Ports.free();
    try {
      return Ports.checkFree(Ports.LOOPBACK, port + 1, "--listen") - 1;
    } catch (InputException taken) {
      return freePair();
    }
  }
}

package org.affectstream.ops.cli.headsets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.affectstream.core.testing.Wire;
import org.affectstream.features.FeaturesStage;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevicesTest {
  private static final double POWER = Emulator.MICROVOLTS * Emulator.MICROVOLTS / 2;

  @TempDir Path folder;
  private final Map<String, Emulator> devices = new TreeMap<>();

  @AfterEach
  void unplugAll() throws IOException {
    for (Emulator device : devices.values()) {
      device.unplug();
    }
  }

  @Test
  void everyProtocolReachesTheBandsOverSerialAndTcpAndSurvivesUnplugging() throws Exception {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(bin -> Files.isExecutable(Path.of(bin, "socat"))),
        "socat is not installed");
    TestCluster cluster = TestCluster.shared();
    try (Stage features = FeaturesStage.start(cluster.settings(), folder.resolve("state"))) {
      Path rig = plugInARig();
      FutureTask<Cli> run =
          new FutureTask<>(
              () ->
                  Cli.ok(
                      cluster.command(
                          "produce",
                          "--rig",
                          rig,
                          "--simulated",
                          "--spool",
                          folder.resolve("spool"))));
      Thread producer = new Thread(run);
      producer.start();
      List<BandsEvent> events;
      try {
        awaitWindowOfEach(cluster, Instant.EPOCH);
        unplugAll();
        Instant unplugged = Instant.now();
        for (Emulator device : devices.values()) {
          device.plugIn();
        }
        events = awaitWindowOfEach(cluster, unplugged);
      } finally {
        producer.interrupt();
      }

      assertThat(run.get().err())
          .contains("absent: cannot open")
          .contains(devices.keySet().stream().map(id -> id + ": streaming again").toList());
      assertThat(events.stream().map(BandsEvent::getSession).distinct())
          .hasSameSizeAs(devices.keySet());
      for (BandsEvent event : events) {
        assertThat(event.getPower().get("alpha"))
            .as(event.getHeadset())
            .allSatisfy(power -> assertThat(power).isCloseTo(POWER, withinPercentage(2)));
        assertThat(event.getSimulated()).isTrue();
      }
    }
  }

  @Test
  void portsAreListedOrSaidToBeAbsent() {
    Cli run = Cli.ok("devices");

    assertThat(run.out().isEmpty() ? run.err() : run.out())
        .containsAnyOf("No serial ports", "serial:");
  }

  /** A Cyton's second channel is at another gain than the board starts with. */
  private Path plugInARig() throws IOException {
    StringBuilder table =
        new StringBuilder(
            "id,port,protocol,gain\nabsent,serial:" + folder.resolve("absent") + ",,\n");
    for (Wire wire : Wire.values()) {
      for (String link : List.of("serial", "tcp")) {
        String id = wire + "-" + link;
        Emulator device = new Emulator(wire, link.equals("tcp") ? null : folder.resolve(id));
        devices.put(id, device);
        device.plugIn();
        table
            .append(
                String.join(
                    ",",
                    id,
                    device.port(),
                    wire.protocol,
                    wire == Wire.CYTON ? "24 8 24 24 24 24 24 24" : ""))
            .append('\n');
      }
    }
    return Files.writeString(folder.resolve("rig.csv"), table);
  }

  private List<BandsEvent> awaitWindowOfEach(TestCluster cluster, Instant since) {
    return cluster.await(
        Topic.BANDS,
        events ->
            events.stream()
                    .filter(event -> event.getTime().isAfter(since))
                    .map(BandsEvent::getHeadset)
                    .distinct()
                    .count()
                == devices.size());
  }
}

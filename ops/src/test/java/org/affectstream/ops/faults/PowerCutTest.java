package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.registry.EmbeddedRegistry;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A power cut need not leave all files as of one moment. Here a backlog refills the log before any
 * stage runs, so that every stage finds other records at the offsets that it has passed.
 */
@Tag("long")
class PowerCutTest {
  @ParameterizedTest
  @ValueSource(strings = {".*", "affect.samples-.*", "affect.(samples|features|bands)-.*"})
  void aNewSessionLosesNothing(String partitionsCut, @TempDir Path folder) throws Exception {
    int port = Ports.free();
    Node broker = BrokerProcess.startCluster(folder, List.of(port), Map.of()).get(0);
    try (broker;
        EmbeddedRegistry registry = EmbeddedRegistry.start(folder.resolve("registry.json"), 0)) {
      broker.program().awaitReady();
      TestCluster cluster =
          new TestCluster(
              ClientSettings.of(
                  Ports.LOOPBACK + ":" + port,
                  registry.url(),
                  ClientSettings.DEFAULT_PREFIX,
                  Map.of(Cluster.PARTITIONS, "1", Cluster.TIMEOUT_SECONDS, "60")));
      Cluster.prepare(cluster.settings());
      SimulatedModel.activateOn(cluster.settings());
      Signal old = Signal.of("h", "old", "anna");
      DiskState onDisk;
      try (SmallLab lab = new SmallLab(cluster, folder)) {
        lab.send(old.seconds(0, 35));
        lab.settle();
        onDisk = DiskState.of(broker);
        lab.send(old.seconds(35, 95));
        lab.settle();
      }
      broker.close();
      onDisk.restore(name -> name.matches(partitionsCut));
      broker.start();
      broker.program().awaitReady();
      cluster.send(Topic.SAMPLES, "h", Signal.of("h", "new", "ben").whole(100));

      try (SmallLab lab = new SmallLab(cluster, folder)) {
        cluster.await(
            Topic.EMOTION,
            events ->
                events.stream().anyMatch(event -> event.getFirstSample() == 98 * Signal.RATE));
        lab.settle();
        assertThat(lab.windows("new")).isEqualTo(LongStream.range(0, 99).boxed().toList());
        assertThat(lab.windows("old")).doesNotHaveDuplicates();
        assertThat(cluster.read(Topic.EMOTION)).filteredOn("session", "new").hasSize(99);
        assertThat(lab.warnings).anyMatch(warning -> warning.contains("has lost the end"));
      }
      Archive archive = Archive.open(Stages.archive(folder));
      assertThat(archive.session("old").seconds()).isEqualTo(95);
      assertThat(archive.session("new").extent().samples()).isEqualTo(100L * Signal.RATE);
      JsonNode found = Cli.ok("archive", "verify", "--json", "--archive", archive.folder()).json();
      assertThat(found.get("records").get("bands").asInt()).isEqualTo(94 + 99);
      assertThat(found.get("records").get("emotion").asInt()).isEqualTo(94 + 99);
      assertThat(found.get("warnings").toString()).contains("has lost the end of affect.samples");
    }
  }
}

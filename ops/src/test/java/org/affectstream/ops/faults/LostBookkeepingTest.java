package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.affectstream.ops.archive.Archives;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.StoreStage;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The data is whole, but what says how far the stages have come is gone or damaged. */
class LostBookkeepingTest {
  @TempDir Path folder;

  @Test
  void expiredOffsetsRepeatNoResultAndNoDeadLetter() {
    try (SmallLab lab = new SmallLab(folder)) {
      SimulatedModel.activateOn(lab.cluster.settings());
      Signal signal = Signal.of("h", "s", "anna");
      lab.cluster.sendBytes(Topic.SAMPLES, "h", new byte[] {1, 2, 3});
      // More records than a stage fetches at once, so that it has to seek past them.
      lab.send(Collections.nCopies(3000, signal.seconds(0, 10).get(0)));
      lab.send(signal.seconds(0, 10));
      lab.settle();
      lab.close();
      ClientSettings settings = lab.cluster.settings();
      try (Admin admin = Admin.create(settings.adminProperties())) {
        List<String> groups = Stages.NAMES.stream().map(settings::group).toList();
        Cluster.await(settings, admin.deleteConsumerGroups(groups).all());
      }
      lab.start();
      lab.send(signal.seconds(10, 12));
      lab.settle();

      assertThat(lab.windows("s")).isEqualTo(LongStream.rangeClosed(0, 10).boxed().toList());
      assertThat(lab.cluster.read(Topic.EMOTION)).hasSize(11);
      assertThat(lab.cluster.read(Topic.DEAD_LETTERS)).hasSize(1);
    }
  }

  @Test
  void anArchiveDeletedUnderTheStoreIsReportedAndMadeWhole() {
    TestCluster cluster = TestCluster.shared();
    List<String> warnings = new CopyOnWriteArrayList<>();
    Path archive = folder.resolve("archive");
    Signal signal = Signal.of("h", "s", "anna");
    try (StoreStage store = StoreStage.start(cluster.settings(), archive, warnings::add)) {
      store.awaitRunning(TestCluster.PATIENCE);
      cluster.send(Topic.SAMPLES, "h", signal.seconds(0, 5));
      store.flush();
      assertThat(archive.toFile().renameTo(folder.resolve("gone").toFile())).isTrue();
      cluster.send(Topic.SAMPLES, "h", signal.seconds(5, 8));
      store.flush();
    }

    assertThat(warnings).anyMatch(warning -> warning.contains("THE ARCHIVE HAS GONE"));
    assertThat(archive.resolve("archive.json")).exists();
    assertThat(Archive.open(archive).session("s").extent().samples()).isEqualTo(8L * Signal.RATE);
  }

  @Test
  void verifyFailsOnALedgerThatTheStoreWouldRefuse() throws IOException {
    Archives.add(
        folder,
        SampleTable.INSTANCE,
        Signal.of("h", "s", "anna").whole(2).stream().map(Chunk::of).toList());
    Path ledger = folder.resolve("_ledger/samples/ledger.json");
    Files.writeString(ledger, Files.readString(ledger).substring(0, 20));

    Cli verify = Cli.run("archive", "verify", "--archive", folder);
    assertThat(verify.exit()).isEqualTo(1);
    assertThat(verify.err()).contains(ledger + ": is damaged; delete it");
  }

  @Test
  void compactRemovesResultsThatAreStoredTwice() {
    List<BandsEvent> windows =
        LongStream.range(0, 6)
            .mapToObj(
                second ->
                    BandsEvent.newBuilder()
                        .setHeadset("h")
                        .setSession("s")
                        .setParticipant("anna")
                        .setFirstSample(second * Signal.RATE)
                        .setLength(2 * Signal.RATE)
                        .setRate(Signal.RATE)
                        .setTime(Instant.ofEpochSecond(second))
                        .setSimulated(true)
                        .setSites(List.of())
                        .setQuality(List.of())
                        .setPower(Map.of())
                        .setEntropy(Map.of())
                        .setAsymmetry(Map.of())
                        .build())
            .toList();
    EventTable<BandsEvent> table = new EventTable<>(Topic.BANDS);
    Archives.add(folder, table, windows.subList(0, 4));
    Archives.add(folder, table, windows.subList(2, 6));
    assertThat(Cli.run("archive", "verify", "--archive", folder).exit()).isEqualTo(1);

    Cli.ok("archive", "compact", "--archive", folder);
    List<BandsEvent> stored = new ArrayList<>();
    Archive.open(folder).events(table, stored::add);
    assertThat(stored).containsExactlyInAnyOrderElementsOf(windows);
    Cli.ok("archive", "verify", "--archive", folder);
  }
}

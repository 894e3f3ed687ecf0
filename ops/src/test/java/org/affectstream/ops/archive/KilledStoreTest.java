package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.StoreStage;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.sink.Rolling;
import org.affectstream.store.table.SampleTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes, killed without warning while they write. */
@Tag("long")
class KilledStoreTest {
  private static final int KILLS = 6;

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void killAll() throws InterruptedException {
    for (Process process : started) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void killedInstancesAndCompactionsLoseAndDoubleNothing() throws Exception {
    TestCluster cluster = TestCluster.shared();
    Path archive = folder.resolve("archive");
    Path config = Files.writeString(folder.resolve("quick.properties"), Rolling.SECONDS + "=1\n");
    Object[] store =
        cluster.command(
            "run",
            "store",
            "--archive",
            archive,
            "--data",
            folder.resolve("data"),
            "--config",
            config);
    Deque<Process> instances = new ArrayDeque<>(List.of(start(store)));

    try (ChunkSender sender = new ChunkSender(cluster.settings());
        Player player = new Player(SimulatedPeople.premadeHeadsets(8, 1), sender)) {
      CompletableFuture<Void> streaming =
          CompletableFuture.runAsync(
              () -> player.play(Player.TO_THE_END, 1), task -> new Thread(task).start());
      for (int kill = 0; kill < KILLS; kill++) {
        instances.add(start(store));
        awaitDraft(archive);
        instances.remove().destroyForcibly().waitFor();
      }
      player.stop();
      streaming.join();
    }
    instances.remove().destroyForcibly().waitFor();
    Process compaction = start("archive", "compact", "--archive", archive);
    int drafts = drafts(archive).size();
    await()
        .atMost(TestCluster.PATIENCE)
        .pollInterval(Duration.ofMillis(5))
        .until(() -> drafts(archive).size() > drafts || !compaction.isAlive());
    compaction.destroyForcibly().waitFor();
    try (StoreStage last = StoreStage.start(cluster.settings(), archive)) {
      last.awaitRunning(TestCluster.PATIENCE);
    }

    List<String> stored = new ArrayList<>();
    new TopicFolder<>(archive, SampleTable.INSTANCE)
        .forEachFile(
            warning -> stored.add(warning),
            file ->
                file.read(file.allRows())
                    .forEach(
                        chunk ->
                            stored.add(
                                digest(
                                    Chunks.toChunk(
                                        chunk.session(), chunk.block(), chunk.last())))));
    assertThat(stored.stream().sorted().toList())
        .isEqualTo(
            cluster.read(Topic.SAMPLES).stream().map(KilledStoreTest::digest).sorted().toList());
  }

  /** Returns while a file is being written, or just after. */
  private void awaitDraft(Path archive) throws InterruptedException {
    for (int files = 1 + random.nextInt(8); files > 0; files--) {
      Set<String> before = drafts(archive);
      await()
          .atMost(TestCluster.PATIENCE)
          .pollInterval(Duration.ofMillis(2))
          .until(() -> !before.containsAll(drafts(archive)));
    }
    Thread.sleep(random.nextInt(30));
  }

  private static Set<String> drafts(Path archive) {
    String[] names =
        archive.resolve("_ledger/samples").toFile().list((parent, name) -> name.endsWith(".part"));
    return names == null ? Set.of() : Set.of(names);
  }

  private Process start(Object... arguments) throws IOException {
    Process process =
        Cli.process(arguments)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    started.add(process);
    return process;
  }

  private static String digest(SampleChunk chunk) {
    return chunk.getSession()
        + " "
        + chunk.getFirstSample()
        + " "
        + chunk.getTime()
        + " "
        + Arrays.hashCode(Chunks.blockOf(chunk).counts());
  }
}

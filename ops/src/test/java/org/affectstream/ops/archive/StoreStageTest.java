package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.StoreStage;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.table.Table;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreStageTest {
  private final TestCluster cluster = TestCluster.shared();
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  @TempDir Path archive;

  @Test
  void chunksSentTwiceCountOnceAlsoAcrossARestart() {
    send(cluster, "a", 0, 100);
    send(cluster, "a", 50, 100);
    start(cluster).close();
    send(cluster, "a", 95, 205);
    start(cluster).close();

    assertThat(samples("a")).isEqualTo(upTo(205));
    assertThat(warnings).isEmpty();
  }

  @Test
  void anUnreadableRecordGetsOneLetterAndStopsNoOne(@TempDir Path second) {
    cluster.sendBytes(Topic.SAMPLES, "a", new byte[] {1, 2, 3});
    cluster.sendBytes(Topic.MARKERS, "a", new byte[] {4, 5});
    send(cluster, "a", 0, 20);
    try (StoreStage stage = start(cluster)) {
      stage.flush();
    }
    try (StoreStage again = StoreStage.start(cluster.settings(), second)) {
      again.flush();
    }

    assertThat(samples("a")).isEqualTo(upTo(20));
    List<DeadLetter> letters = cluster.read(Topic.DEAD_LETTERS);
    assertThat(letters)
        .extracting(DeadLetter::getTopic)
        .containsExactly(cluster.settings().topic(Topic.MARKERS));
    assertThat(stored(new EventTable<>(Topic.DEAD_LETTERS))).isEqualTo(letters);
  }

  @Test
  void theArchiveOutlivesItsTopics() throws Exception {
    send(cluster, "a", 0, 100);
    start(cluster).close();
    try (Admin admin = Admin.create(cluster.settings().adminProperties())) {
      admin.deleteTopics(List.of(cluster.settings().topic(Topic.SAMPLES))).all().get();
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  !admin
                      .listTopics()
                      .names()
                      .get()
                      .contains(cluster.settings().topic(Topic.SAMPLES)));
    }
    Cluster.prepare(cluster.settings());
    send(cluster, "a", 100, 300);
    start(cluster).close();

    assertThat(samples("a")).isEqualTo(upTo(300));
  }

  @Test
  void dataThatRetentionTookIsReported() throws Exception {
    send(cluster, "a", 0, 30);
    try (Admin admin = Admin.create(cluster.settings().adminProperties())) {
      Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
      for (int partition = 0; partition < 2; partition++) {
        all.put(
            new TopicPartition(cluster.settings().topic(Topic.SAMPLES), partition),
            RecordsToDelete.beforeOffset(-1));
      }
      admin.deleteRecords(all).all().get();
    }
    send(cluster, "a", 30, 40);
    start(cluster).close();
    start(cluster).close();

    assertThat(warnings).singleElement().asString().contains("MISSED DATA", "up to 3 records");
    assertThat(new TopicFolder<>(archive, SampleTable.INSTANCE).peek().misses()).hasSize(1);
    assertThat(samples("a")).isEqualTo(upTo(40).subList(30, 40));
  }

  @Test
  void aFolderThatCannotBeWrittenLosesNothing() throws IOException {
    try (StoreStage stage = start(cluster)) {
      Path books = archive.resolve("_ledger/samples");
      Files.delete(books);
      Files.createFile(books);
      send(cluster, "a", 0, 50);
      await().atMost(TestCluster.PATIENCE).until(() -> stage.health().trouble().isPresent());
      send(cluster, "a", 50, 90);
      Files.delete(books);
      await().atMost(TestCluster.PATIENCE).until(() -> stage.health().trouble().isEmpty());
    }
    assertThat(samples("a")).isEqualTo(upTo(90));
    assertThat(warnings).singleElement().asString().contains("the archive is waiting");
  }

  @Test
  void instancesJoinAndLeave() {
    List<String> headsets = List.of("a", "b", "c", "d");
    StoreStage first = start(cluster);
    headsets.forEach(headset -> send(cluster, headset, 0, 100));
    try (StoreStage second = start(cluster)) {
      headsets.forEach(headset -> send(cluster, headset, 90, 200));
      first.close();
      headsets.forEach(headset -> send(cluster, headset, 190, 300));
      await().atMost(TestCluster.PATIENCE).until(() -> stored(SampleTable.INSTANCE).size() >= 120);
      assertThat(second.failure()).isEmpty();
    }
    headsets.forEach(headset -> assertThat(samples(headset)).isEqualTo(upTo(300)));
  }

  private StoreStage start(TestCluster on) {
    StoreStage stage = StoreStage.start(on.settings(), archive, warnings::add);
    stage.awaitRunning(TestCluster.PATIENCE);
    return stage;
  }

  /** Chunks of up to 10 samples, each of which holds its own index. */
  private static void send(TestCluster to, String headset, int from, int end) {
    SessionInfo session =
        new SessionInfo(
            headset,
            "session " + headset,
            "p",
            true,
            new Layout(100, List.of(Channel.unlimited("x", null, 1))));
    List<SampleChunk> chunks = new ArrayList<>();
    for (int first = from; first < end; first += 10) {
      int[] counts = IntStream.range(first, Math.min(end, first + 10)).toArray();
      chunks.add(
          Chunks.toChunk(
              session, SampleBlock.ofCounts(first, first * 10_000L, counts.length, counts), false));
    }
    to.send(Topic.SAMPLES, headset, chunks);
  }

  private List<Integer> samples(String headset) {
    return stored(SampleTable.INSTANCE).stream()
        .filter(chunk -> chunk.session().headset().equals(headset))
        .flatMap(chunk -> IntStream.of(chunk.block().counts()).boxed())
        .sorted()
        .toList();
  }

  private <R> List<R> stored(Table<R> table) {
    List<R> records = new ArrayList<>();
    new TopicFolder<>(archive, table)
        .forEachFile(warnings::add, file -> records.addAll(file.read(file.allRows())));
    return records;
  }

  private static List<Integer> upTo(int end) {
    return IntStream.range(0, end).boxed().toList();
  }
}

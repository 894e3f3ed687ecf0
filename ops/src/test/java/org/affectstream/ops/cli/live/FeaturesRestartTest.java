package org.affectstream.ops.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.Waves;
import org.affectstream.features.FeaturesStage;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.runtime.streams.StreamsStage;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The window that spans a restart, on a real broker. */
class FeaturesRestartTest {
  private static final int RATE = 128;
  private static final Layout LAYOUT = Waves.layout(RATE, Site.HEADSET);
  private static final SessionInfo SESSION = new SessionInfo("h", "s", "anna", true, LAYOUT);

  private final TestCluster cluster = TestCluster.shared();
  private final ClientSettings settings = cluster.settings();

  @TempDir Path folder;

  @Test
  void afterACrashItIsReadAgainFromTheSamples() {
    firstForty(withoutAnOrderlyStop());
    assertThat(secondsAfterARestart()).containsExactlyElementsOf(allWindows());
  }

  @Test
  void afterAStopItNeedsNoSamples() {
    firstForty(FeaturesStage.start(settings, folder.resolve("first")));
    expireSamples();
    assertThat(secondsAfterARestart()).containsExactlyElementsOf(allWindows());
  }

  @Test
  void ifItsSamplesExpireAfterACrashTheSessionGoesOnWithoutIt() {
    firstForty(withoutAnOrderlyStop());
    expireSamples();
    assertThat(secondsAfterARestart())
        .containsExactlyElementsOf(allWindows().stream().filter(second -> second != 39).toList());
  }

  private Stage withoutAnOrderlyStop() {
    return StreamsStage.start(
        FeaturesStage.NAME,
        settings,
        folder.resolve("first"),
        FeaturesStage.topology(settings, session -> List.of()));
  }

  private void firstForty(Stage stage) {
    try (stage) {
      send(0, 40);
      cluster.await(Topic.BANDS, 39);
    }
  }

  /** When each window starts. */
  private List<Long> secondsAfterARestart() {
    send(40, 45);
    try (Stage stage = FeaturesStage.start(settings, folder.resolve("second"))) {
      stage.awaitRunning(TestCluster.PATIENCE);
      return cluster
          .await(Topic.BANDS, events -> events.stream().anyMatch(event -> second(event) == 43))
          .stream()
          .map(FeaturesRestartTest::second)
          .toList();
    }
  }

  private static long second(BandsEvent event) {
    return event.getFirstSample() / RATE;
  }

  private static List<Long> allWindows() {
    return LongStream.rangeClosed(0, 43).boxed().toList();
  }

  private void send(int fromSecond, int toSecond) {
    cluster.send(
        Topic.SAMPLES,
        SESSION.headset(),
        Waves.cut(Waves.block(LAYOUT, fromSecond, toSecond, Waves.noise(1)), RATE / 4, LAYOUT)
            .stream()
            .map(block -> Chunks.toChunk(SESSION, block, false))
            .toList());
  }

  private void expireSamples() {
    try (Admin admin = Cluster.connect(settings)) {
      for (int partition = 0; partition < 2; partition++) {
        TopicPartition samples = new TopicPartition(settings.topic(Topic.SAMPLES), partition);
        Cluster.await(
            settings, admin.deleteRecords(Map.of(samples, RecordsToDelete.beforeOffset(-1))).all());
      }
    }
  }
}

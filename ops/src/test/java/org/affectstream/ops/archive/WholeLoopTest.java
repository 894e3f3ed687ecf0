package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From real recordings on a real broker to a promoted model, and back. */
class WholeLoopTest {
  private static final String SITES = "Fp1,Fp2,Fz,Cz,C3,C4,O1,O2";

  /** The gate refits a method 200 times in each fold, so this is one that fits quickly. */
  private static final List<String> METHOD =
      List.of(
          "--sites",
          SITES,
          "--recipe",
          "band-power",
          "--recipe-option",
          "bank=classic",
          "--classifier",
          "lda");

  @TempDir Path folder;

  @Test
  void streamRetrainPromoteReplayAndRollBack() {
    Path study = Checkout.recording("eegmat/study.csv");
    TestCluster cluster = TestCluster.shared();
    Path archive = folder.resolve("archive");
    Path firstFile = folder.resolve("first.json");
    JsonNode first =
        Cli.ok(learning("train", study, "--no-calibrate", "--out", firstFile, "--json")).json();
    double fromFiles =
        Cli.ok(learning("evaluate", study, "--json")).json().get("balancedAccuracy").asDouble();

    try (LivePipeline pipeline = new LivePipeline(cluster.settings(), folder.resolve("state"))) {
      Cli.ok(cluster.command("produce", study, "--speed", "max", "--chunk", 500, "--no-spool"));
      pipeline.archiveTo(archive);
      assertThat(Cli.ok("archive", "list", "--archive", archive, "--json").events())
          .hasSize(12)
          .allSatisfy(session -> assertThat(session.get("trials").asInt()).isEqualTo(2));
      JsonNode candidate =
          Cli.ok(cluster.command(learning("retrain", "--archive", archive, "--json"))).json();
      assertThat(candidate.get("balancedAccuracy").asDouble()).isCloseTo(fromFiles, within(0.01));
      Cli.ok(cluster.command("models", "publish", firstFile, "--activate"));

      List<String> models =
          List.of(first.get("id").asText(), candidate.get("id").asText(), first.get("id").asText());
      streamThroughChanges(cluster, archive, models);
      pipeline.archiveTo(archive);
      assertEveryWindowOnce(cluster.read(Topic.EMOTION), cluster.read(Topic.BANDS), models);
    }
    assertThat(
            Cli.ok(
                    cluster.command(
                        "replay", "--archive", archive, "--participant", "sim-1", "--verify"))
                .out())
        .contains("identical");
    assertThat(
            Cli.ok(
                    cluster.command(
                        "replay", "--archive", archive, "--participant", "s03", "--verify"))
                .out())
        .contains("identical");
    Cli.ok("archive", "verify", "--archive", archive);
    assertThat(
            Cli.ok(cluster.command(learning("retrain", "--archive", archive, "--promote"))).out())
        .contains("Nothing new", "left out of use");
  }

  private static void streamThroughChanges(TestCluster cluster, Path archive, List<String> models) {
    try (ChunkSender sender = new ChunkSender(cluster.settings());
        Player player = new Player(SimulatedPeople.headsets(1, 1), sender)) {
      player.sendBaselines();
      CompletableFuture<Void> streaming =
          CompletableFuture.runAsync(
              () -> player.play(Player.TO_THE_END, 4), task -> new Thread(task).start());
      try {
        awaitResultOf(cluster, models.get(0));
        assertThat(
                Cli.ok(cluster.command(learning("retrain", "--archive", archive, "--promote")))
                    .out())
            .contains("passes the gate", "is now active");
        awaitResultOf(cluster, models.get(1));
        Cli.ok(cluster.command("models", "rollback"));
        awaitResultOf(cluster, models.get(2));
      } finally {
        player.stop();
        streaming.join();
      }
    }
  }

  private static Object[] learning(Object... arguments) {
    return Stream.concat(Stream.of(arguments), METHOD.stream()).toArray();
  }

  private static void awaitResultOf(TestCluster cluster, String model) {
    cluster.await(
        Topic.EMOTION,
        events ->
            !events.isEmpty()
                && events.get(events.size() - 1).getModel().equals(model)
                && events.get(events.size() - 1).getStatus().equals("OK"));
  }

  private static void assertEveryWindowOnce(
      List<EmotionEvent> emotions, List<BandsEvent> bands, List<String> models) {
    List<Long> windows =
        bands.stream().filter(BandsEvent::getSimulated).map(BandsEvent::getFirstSample).toList();
    assertThat(windows)
        .isEqualTo(LongStream.range(0, windows.size()).mapToObj(second -> second * 512).toList());
    assertThat(emotions).extracting(EmotionEvent::getFirstSample).isEqualTo(windows);
    List<String> inTurn =
        IntStream.range(0, emotions.size())
            .filter(
                i -> i == 0 || !emotions.get(i).getModel().equals(emotions.get(i - 1).getModel()))
            .mapToObj(i -> emotions.get(i).getModel())
            .toList();
    assertThat(inTurn).isEqualTo(models);
  }
}

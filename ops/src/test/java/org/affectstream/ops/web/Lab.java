package org.affectstream.ops.web;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.mark.SessionRequests;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.StoreStage;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;

/** The whole pipeline with its pages, and headsets that stream into it in real time. */
final class Lab implements AutoCloseable {
  final TestCluster cluster;
  final Path archive;
  final WebStage web;

  private final StoreStage store;
  private final Pipeline pipeline;
  private final List<Playing> playing = new ArrayList<>();

  /** Closing it ends the headsets' sessions. */
  record Playing(Player player, CompletableFuture<Void> done) {
    void end() {
      player.stop();
      done.join();
    }
  }

  Lab(TestCluster cluster, Path folder, Experiment experiment) {
    this.cluster = cluster;
    ClientSettings settings = cluster.settings();
    archive = Stages.archive(folder);
    store = StoreStage.start(settings, archive);
    pipeline =
        Pipeline.start(
            settings,
            Stream.of("features", "classify")
                .map(
                    name ->
                        Stages.named(
                            name, settings, folder.resolve("state"), archive, Feedback.NONE))
                .toList(),
            Feedback.NONE);
    web = serve(WebOptions.local(experiment));
    pipeline.awaitRunning(TestCluster.PATIENCE);
  }

  /** One more server, which the caller closes. */
  WebStage serve(WebOptions options) {
    WebStage stage = WebStage.start(cluster.settings(), archive, options);
    stage.awaitRunning(TestCluster.PATIENCE);
    return stage;
  }

  /** Their baselines go first, at full speed. They obey requests for a new session. */
  Playing play(List<? extends Playable> headsets) {
    ChunkSender sender = new ChunkSender(cluster.settings());
    Player player = new Player(headsets, sender);
    SessionRequests requests =
        new SessionRequests(cluster.settings(), player::newSession, Feedback.NONE);
    Runnable play =
        () -> {
          try (sender;
              player;
              requests) {
            player.sendBaselines();
            player.play(Player.TO_THE_END, 1);
          }
        };
    Playing started =
        new Playing(
            player, CompletableFuture.runAsync(play, task -> new Thread(task, "headsets").start()));
    playing.add(started);
    return started;
  }

  /** Spares a test the 30 s that the store keeps a file open. */
  void flushArchive() {
    store.flush();
  }

  @Override
  public void close() {
    try (store;
        pipeline;
        web) {
      playing.forEach(Playing::end);
    }
  }
}

package org.affectstream.ops.cli.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.affectstream.classify.room.RoomTopology;
import org.affectstream.core.model.Model;
import org.affectstream.ops.broker.DataFolder;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.ops.cli.common.WebFlags;
import org.affectstream.ops.logging.Logs;
import org.affectstream.ops.pipeline.ScratchCluster;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.producer.mark.SessionRequests;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.send.Outlet;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;

/** Streams headsets through the whole pipeline, and shows what comes out. */
record Demo(
    ScratchCluster cluster,
    Path folder,
    WebFlags web,
    Terminal terminal,
    boolean json,
    StopRequest stop) {
  static final String ROOM = "demo";

  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration FRAME = Duration.ofSeconds(1);

  /**
   * What to stream.
   *
   * @param seating puts the headsets in the room
   * @param seconds of each headset's signal, after its baseline
   * @param speed as a multiple of real time
   */
  record Show(
      List<? extends Playable> headsets,
      UnaryOperator<Outlet> seating,
      double seconds,
      double speed,
      String announcement) {}

  void run(Model model, Show show) {
    ClientSettings settings = cluster.settings();
    long results;
    try (DataFolder data = DataFolder.claim(folder)) {
      Logs.toFolder(data.path());
      List<StagePlan> plans = new ArrayList<>(Stages.all(settings, data.path(), terminal));
      plans.add(web.plan(settings, Stages.archive(data.path())));
      try (Pipeline pipeline = Pipeline.start(settings, plans, terminal);
          DemoBoard board = new DemoBoard(settings, terminal, json)) {
        try (ModelPublisher publisher = new ModelPublisher(settings)) {
          publisher.activate(model, ActivationAction.ACTIVATED, "");
        }
        pipeline.awaitRunning(PATIENCE);
        terminal.say(show.announcement() + " Ctrl-C stops.");
        terminal.say("Watch them at " + web.url());
        stream(show, settings, pipeline, board);
        results = board.results();
      }
    }
    terminal.say(
        results
            + " windows were classified. Everything is archived as Parquet in "
            + Stages.archive(folder));
    terminal.say(
        "Compare the scenes: affect scenes --archive "
            + Stages.archive(folder)
            + " --report scenes.html");
  }

  private void stream(Show show, ClientSettings settings, Pipeline pipeline, DemoBoard board) {
    try (ChunkSender sender = new ChunkSender(settings);
        Player player = new Player(show.headsets(), show.seating().apply(sender));
        SessionRequests unused = new SessionRequests(settings, player::newSession, terminal)) {
      player.sendBaselines();
      CompletableFuture<Void> playing =
          CompletableFuture.runAsync(
              () -> player.play(show.seconds(), show.speed()),
              task -> new Thread(task, "headsets").start());
      try {
        while (!playing.isDone() && !stop.requested() && !terminal.out().checkError()) {
          board.update(FRAME);
          pipeline.throwIfFailed();
        }
      } finally {
        player.stop();
        playing.join();
      }
    }
    // The room's last seconds wait for stragglers.
    boolean drained = pipeline.drain(PATIENCE);
    stop.await(RoomTopology.waitOf(settings).plus(FRAME));
    if (!drained || !pipeline.drain(PATIENCE)) {
      throw new IllegalStateException(
          "the pipeline did not finish its work; see the log in " + folder);
    }
    board.update(FRAME.dividedBy(4));
  }
}

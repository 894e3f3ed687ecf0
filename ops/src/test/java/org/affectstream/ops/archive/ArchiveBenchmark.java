package org.affectstream.ops.archive;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.analysis.Retraining;
import org.affectstream.analysis.replay.Replay;
import org.affectstream.analysis.replay.ReplayPlan;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.testing.TestModels;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.Archive;
import org.affectstream.store.StoreStage;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.SampleTable;

/**
 * Measures the archive on simulated 8-channel, 512 Hz, 24-bit headsets.
 *
 * <pre>
 * ArchiveBenchmark replay [SECONDS]           replay's speed, and the size beside BDF
 * ArchiveBenchmark memory [PEOPLE]            retraining's live heap, for these and ten times as many
 * ArchiveBenchmark sink [HEADSETS] [SECONDS]  the sink's share of a core, and reading one session
 * </pre>
 */
public final class ArchiveBenchmark {
  private static final double MEGABYTE = 1e6;
  private static final int BYTES_PER_SECOND_AS_DOUBLES = 8 * 512 * Double.BYTES;

  private ArchiveBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Path folder = Files.createTempDirectory("archive-benchmark");
    try {
      switch (arguments[0]) {
        case "replay" -> replay(folder, number(arguments, 1, 7200));
        case "memory" -> memory(folder, number(arguments, 1, 4));
        case "sink" -> sink(folder, number(arguments, 1, 1000), number(arguments, 2, 90));
        default -> throw new IllegalArgumentException("say replay, memory or sink");
      }
    } finally {
      Folders.delete(folder);
    }
    System.exit(0);
  }

  private static void replay(Path folder, int seconds) throws IOException {
    ClientSettings settings = stream(folder, SimulatedPeople.headsets(1, 1), seconds);
    Path archive = folder.resolve("archive");
    store(settings, archive);
    Archive opened = Archive.open(archive);
    Path bdf = folder.resolve("session.bdf");
    RecordingExport.write(opened.sessions().get(0), bdf, Feedback.NONE);
    long stored =
        new TopicFolder<>(archive, SampleTable.INSTANCE)
            .files().stream().mapToLong(file -> file.toFile().length()).sum();
    System.out.printf(
        "samples %.1f MB, BDF %.1f MB: %.2f of it%n",
        stored / MEGABYTE, Files.size(bdf) / MEGABYTE, (double) stored / Files.size(bdf));

    long started = System.nanoTime();
    Replay.Outcome outcome =
        new Replay(
                opened,
                new ReplayPlan(
                    opened.sessions(),
                    Instant.MIN,
                    Instant.MAX,
                    null,
                    Player.FULL_SPEED,
                    true,
                    0,
                    null),
                Feedback.NONE,
                event -> {},
                () -> false)
            .run(settings, ArchivedModels.of(opened)::model);
    System.out.printf(
        "replay of %.0f s with --verify: %.0f times real time (%.0f with starting and stopping); %d identical, %d different%n",
        outcome.seconds(),
        outcome.seconds() / outcome.wallSeconds(),
        outcome.seconds() / ((System.nanoTime() - started) / 1e9),
        outcome.comparison().identical(),
        outcome.comparison().differences());
  }

  private static void memory(Path folder, int fewest) {
    for (int people : new int[] {fewest, 10 * fewest}) {
      Path archive =
          Archives.of(SimulatedPeople.study(people, 1), folder.resolve("archive" + people));
      double seconds =
          Archive.open(archive).sessions().stream().mapToDouble(ArchivedSession::seconds).sum();
      long before = liveHeap();
      AtomicLong peak = new AtomicLong();
      Feedback sampler =
          new Feedback() {
            @Override
            public void warn(String message) {}

            @Override
            public void progress(String task, long done, long total) {
              peak.accumulateAndGet(liveHeap() - before, Math::max);
            }
          };
      try (Retraining run = new Retraining(archive, StudyOptions.DEFAULTS, sampler)) {
        int windows = run.train(TrainingSettings.defaults()).model().data().windows();
        System.out.printf(
            "%d sessions, %d windows: live heap grew by %.1f MB at most; the samples as doubles are %.1f MB%n",
            people,
            windows,
            peak.get() / MEGABYTE,
            seconds * BYTES_PER_SECOND_AS_DOUBLES / MEGABYTE);
      }
    }
  }

  /** The topics are filled first, so that the sink's thread has the machine to itself. */
  private static void sink(Path folder, int headsets, int seconds) {
    ClientSettings settings = stream(folder, SimulatedPeople.premadeHeadsets(headsets, 1), seconds);
    store(settings, folder.resolve("warm-up"));
    Path archive = folder.resolve("archive");
    double cpuSeconds = store(settings, archive);
    List<ArchivedSession> sessions = Archive.open(archive).sessions();
    double signal = sessions.stream().mapToDouble(ArchivedSession::seconds).sum();
    System.out.printf(
        "sink: %.3f of a core for each 1,000 live headsets (%.1f s of CPU for %.0f s of signal)%n",
        1000 * cpuSeconds / signal, cpuSeconds, signal);

    long started = System.nanoTime();
    long samples = 0;
    try (Recording one =
        Archive.open(archive).session(sessions.get(headsets / 2).name()).open(Feedback.NONE)) {
      for (SampleBlock block = one.next(); block != null; block = one.next()) {
        samples += block.length();
      }
    }
    System.out.printf(
        "finding and reading one of %d sessions (%d samples): %.0f ms%n",
        sessions.size(), samples, (System.nanoTime() - started) / 1e6);
  }

  private static ClientSettings stream(
      Path folder, List<? extends Playable> headsets, int seconds) {
    ClientSettings settings = TestCluster.shared().settings();
    try (LivePipeline pipeline = new LivePipeline(settings, folder.resolve("state"));
        ModelPublisher publisher = new ModelPublisher(settings)) {
      publisher.activate(TestModels.plain(), ActivationAction.ACTIVATED, "");
      try (ChunkSender sender = new ChunkSender(settings);
          Player player = new Player(headsets, sender)) {
        player.play(seconds, Player.FULL_SPEED);
      }
      pipeline.drain();
    }
    return settings;
  }

  /** Returns the seconds of CPU that the sink's thread took. */
  private static double store(ClientSettings settings, Path archive) {
    try (StoreStage stage = StoreStage.start(settings, archive)) {
      stage.awaitRunning(TestCluster.PATIENCE);
      stage.flush();
      Thread sink =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals(settings.group(stage.name())))
              .findFirst()
              .orElseThrow();
      return ManagementFactory.getThreadMXBean().getThreadCpuTime(sink.getId()) / 1e9;
    }
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static int number(String[] arguments, int index, int fallback) {
    return index < arguments.length ? Integer.parseInt(arguments[index]) : fallback;
  }
}

package org.affectstream.ops.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.ops.pipeline.ScratchCluster;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.send.Outlet;
import org.affectstream.producer.send.Seating;
import org.affectstream.producer.spool.SpooledOutlet;
import org.affectstream.producer.spool.SpooledOutlet.WhenFull;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Paced headsets through a spool, a real broker, both topologies and the archive, all in this
 * process. They come in several layouts, and sit in rooms.
 *
 * @param seconds measured, after the baselines and the warm-up
 * @param busy how many threads compete for the CPU meanwhile
 * @param spool false sends straight to the broker, as {@code produce --no-spool} does
 * @param properties for the clients, as from {@code --config}
 */
public record LiveBench(
    Workload workload,
    int headsets,
    int seconds,
    int warmUpSeconds,
    int busy,
    boolean spool,
    Map<String, String> properties) {
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int LONGEST_SECONDS = 4 * 3600;
  private static final int MOST_BUSY = 256;
  private static final int SEATS_PER_ROOM = 20;

  /** Only the baselines, which are sent at full speed, ever fill it. */
  private static final long SPOOL_BYTES = 64 << 20;

  /**
   * What was measured. The latencies are null if nothing was received.
   *
   * @param cores the process's CPU time over the measured seconds, divided by them; without that of
   *     the busy threads
   * @param memoryMb the process's peak
   * @param archiveLagSeconds how long the archive went on writing after the last result
   * @param archiveBehindSeconds the greatest age seen of a record that was not yet in its files
   */
  public record Result(
      int headsets,
      int sites,
      double rate,
      int classes,
      int seconds,
      @Nullable Double p50Ms,
      @Nullable Double p99Ms,
      @Nullable Double maxMs,
      long expected,
      long received,
      long lost,
      long doubled,
      double cores,
      long memoryMb,
      double archiveLagSeconds,
      boolean simulated,
      boolean spool,
      int busy,
      double archiveBehindSeconds) {}

  /** What was seen over the measured seconds. */
  private record Load(double cores, Duration archiveBehind) {}

  public LiveBench {
    if (seconds < 1
        || seconds > LONGEST_SECONDS
        || warmUpSeconds < 2
        || warmUpSeconds > LONGEST_SECONDS) {
      throw new InputException(
          "--seconds must be from 1 and --warm-up from 2, up to "
              + LONGEST_SECONDS
              + "; got "
              + seconds
              + " and "
              + warmUpSeconds);
    }
    if (busy < 0 || busy > MOST_BUSY) {
      throw new InputException("--busy must be from 0 to " + MOST_BUSY + ", got " + busy);
    }
  }

  /** Gives nothing if it is told to stop before the end. */
  public Optional<Result> run(Feedback feedback, BooleanSupplier stop) {
    List<Playable> sources = Rewired.inSeveralMakes(workload.headsets(headsets));
    try (ScratchCluster cluster = ScratchCluster.startInBackground()) {
      Model model = workload.train();
      ClientSettings settings = cluster.settings();
      for (Map.Entry<String, String> property : properties.entrySet()) {
        settings = settings.with(property.getKey(), property.getValue());
      }
      int rate = (int) workload.rate();
      Latencies latencies =
          new Latencies(
              (long) (BaselineSearch.SECONDS_NEEDED + warmUpSeconds) * rate, rate, seconds);
      Load load;
      long finished;
      try (Pipeline pipeline =
              Pipeline.start(settings, Stages.all(settings, cluster.folder(), feedback), feedback);
          ModelPublisher publisher = new ModelPublisher(settings)) {
        publisher.activate(model, ActivationAction.ACTIVATED, "");
        pipeline.awaitRunning(PATIENCE);
        load =
            new Run(this, settings, pipeline, latencies, feedback, stop)
                .stream(sources, cluster.folder().resolve("spool"));
        finished = System.nanoTime();
      }
      long expected = (long) headsets * seconds;
      return stop.getAsBoolean()
          ? Optional.empty()
          : Optional.of(
              new Result(
                  headsets,
                  workload.sites(),
                  workload.rate(),
                  workload.classes(),
                  seconds,
                  latencies.percentile(0.5),
                  latencies.percentile(0.99),
                  latencies.percentile(1),
                  expected,
                  latencies.received(),
                  expected - latencies.received(),
                  latencies.doubled(),
                  Math.round(100 * load.cores()) / 100.0,
                  ProcessUsage.peakMegabytes(),
                  Math.round((System.nanoTime() - finished) / 1e8) / 10.0,
                  true,
                  spool,
                  busy,
                  Math.round(load.archiveBehind().toMillis() / 100.0) / 10.0));
    }
  }

  private record Run(
      LiveBench bench,
      ClientSettings settings,
      Pipeline pipeline,
      Latencies latencies,
      Feedback feedback,
      BooleanSupplier stop) {
    Load stream(List<Playable> sources, Path spoolFolder) {
      if (!bench.spool()) {
        try (ChunkSender sender = new ChunkSender(settings)) {
          return stream(sources, sender, sender::flush);
        }
      }
      try (SpooledOutlet spool =
          new SpooledOutlet(settings, true, spoolFolder, SPOOL_BYTES, WhenFull.WAIT, feedback)) {
        return stream(sources, spool, () -> awaitSent(spool));
      }
    }

    private Load stream(List<Playable> sources, Outlet outlet, Runnable flush) {
      Runnable drain =
          () -> {
            flush.run();
            pipeline.drain(PATIENCE);
          };
      try (Player player = new Player(sources, inRooms(sources, outlet));
          TopicReader reader = new TopicReader(settings)) {
        calibrate(player, drain);
        reader.follow(List.of(Topic.EMOTION), false);
        Load load = play(player, reader);
        readUntil(inBackground(drain)::isDone, reader);
        readFor(1, "finishing", reader);
        return load;
      }
    }

    /** The baselines of many headsets take a minute, and Ctrl-C must not wait for them. */
    private void calibrate(Player player, Runnable drain) {
      feedback.progress("baselines", 0, 1);
      CompletableFuture<Void> sent = inBackground(player::sendBaselines);
      CompletableFuture<Void> processed = sent.thenCompose(unused -> inBackground(drain));
      while (!processed.isDone()) {
        if (stop.getAsBoolean()) {
          player.stop();
          sent.join();
          return;
        }
        LockSupport.parkNanos(POLL.toNanos());
      }
      processed.join();
    }

    private Load play(Player player, TopicReader reader) {
      // One second more, so that the last measured windows come out under the full load.
      CompletableFuture<Void> playing =
          inBackground(() -> player.play(bench.warmUpSeconds() + bench.seconds() + 1, 1));
      try (BusyThreads others = new BusyThreads(bench.busy());
          ArchiveLag lag = new ArchiveLag(settings)) {
        readFor(bench.warmUpSeconds(), "warming up", reader);
        Duration before = ProcessUsage.cpu().minus(others.cpu());
        readFor(bench.seconds(), "measuring", reader);
        Duration used = ProcessUsage.cpu().minus(others.cpu()).minus(before);
        readUntil(playing::isDone, reader);
        CompletableFuture<Duration> behind = lag.finish();
        readUntil(behind::isDone, reader);
        return new Load(used.toNanos() / 1e9 / bench.seconds(), behind.join());
      } finally {
        player.stop();
        playing.join();
      }
    }

    private Outlet inRooms(List<Playable> sources, Outlet outlet) {
      Map<String, String> rooms = new HashMap<>();
      for (Playable source : sources) {
        rooms.put(source.headset(), "room-" + (1 + rooms.size() / SEATS_PER_ROOM));
      }
      return new Seating(outlet, rooms::get, feedback);
    }

    private static void awaitSent(SpooledOutlet spool) {
      try {
        spool.drain(PATIENCE, PATIENCE);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }

    private void readFor(int seconds, String task, TopicReader reader) {
      long started = System.nanoTime();
      readUntil(
          () -> {
            long passed = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - started);
            feedback.progress(task, passed, seconds);
            return passed >= seconds;
          },
          reader);
    }

    private void readUntil(BooleanSupplier done, TopicReader reader) {
      Deserializer<EmotionEvent> decoder = settings.serde(Topic.EMOTION).deserializer();
      while (!done.getAsBoolean() && !stop.getAsBoolean()) {
        for (ConsumerRecord<String, byte[]> record : reader.poll(POLL)) {
          latencies.note(decoder.deserialize(record.topic(), record.value()), Instant.now());
        }
        pipeline.throwIfFailed();
      }
    }

    private static CompletableFuture<Void> inBackground(Runnable work) {
      return CompletableFuture.runAsync(work, task -> new Thread(task, "headsets").start());
    }
  }
}

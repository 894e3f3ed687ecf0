package org.affectstream.ops.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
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
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Paced headsets through a real broker, both topologies and the archive, all in this process.
 *
 * @param seconds measured, after the baselines and the warm-up
 * @param properties for the clients, as from {@code --config}
 */
public record LiveBench(
    Workload workload,
    int headsets,
    int seconds,
    int warmUpSeconds,
    Map<String, String> properties) {
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int LONGEST_SECONDS = 4 * 3600;

  /**
   * What was measured. The latencies are null if nothing was received.
   *
   * @param cores the process's CPU time over the measured seconds, divided by them
   * @param memoryMb the process's peak
   * @param archiveLagSeconds how long the archive went on writing after the last result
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
      boolean simulated) {}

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
  }

  /** Gives nothing if it is told to stop before the end. */
  public Optional<Result> run(Feedback feedback, BooleanSupplier stop) {
    List<Playable> sources = workload.headsets(headsets);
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
      double cores;
      long finished;
      try (Pipeline pipeline =
              Pipeline.start(settings, Stages.all(settings, cluster.folder(), feedback), feedback);
          ModelPublisher publisher = new ModelPublisher(settings)) {
        publisher.activate(model, ActivationAction.ACTIVATED, "");
        pipeline.awaitRunning(PATIENCE);
        cores = new Run(this, settings, pipeline, latencies, feedback, stop).stream(sources);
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
                  Math.round(100 * cores) / 100.0,
                  ProcessUsage.peakMegabytes(),
                  Math.round((System.nanoTime() - finished) / 1e8) / 10.0,
                  true));
    }
  }

  private record Run(
      LiveBench bench,
      ClientSettings settings,
      Pipeline pipeline,
      Latencies latencies,
      Feedback feedback,
      BooleanSupplier stop) {
    /** Returns the cores used while measuring. */
    double stream(List<Playable> sources) {
      try (ChunkSender sender = new ChunkSender(settings);
          Player player = new Player(sources, sender);
          TopicReader reader = new TopicReader(settings)) {
        feedback.progress("baselines", 0, 1);
        player.sendBaselines();
        sender.flush();
        pipeline.drain(PATIENCE);
        reader.follow(List.of(Topic.EMOTION), false);
        // One second more, so that the last measured windows come out under the full load.
        CompletableFuture<Void> playing =
            inBackground(() -> player.play(bench.warmUpSeconds() + bench.seconds() + 1, 1));
        double cores;
        try {
          readFor(bench.warmUpSeconds(), "warming up", reader);
          Duration cpuBefore = ProcessUsage.cpu();
          readFor(bench.seconds(), "measuring", reader);
          cores = ProcessUsage.cpu().minus(cpuBefore).toNanos() / 1e9 / bench.seconds();
          readUntil(playing::isDone, reader);
        } finally {
          player.stop();
          playing.join();
        }
        readUntil(
            inBackground(
                    () -> {
                      sender.flush();
                      pipeline.drain(PATIENCE);
                    })
                ::isDone,
            reader);
        readFor(1, "finishing", reader);
        return cores;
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

package org.affectstream.analysis.replay;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.affectstream.classify.ClassifyStage;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Model;
import org.affectstream.features.FeaturesStage;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.runtime.session.SessionRule;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Sends archived sessions through the real topologies, under a prefix of their own. Sessions go in
 * rounds, each finished before the next starts, so memory does not grow with the archive.
 */
public final class Replay {
  static final List<Topic<?>> RESULTS =
      List.of(Topic.BANDS, Topic.FEATURES, Topic.EMOTION, Topic.VALENCE);

  private static final int STAGES = 2;
  private static final int ROUND_SESSIONS = 64;
  private static final double ROUND_SECONDS = 50 * 3600;
  private static final int CHUNKS_BETWEEN_READS = 512;
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration MOMENT = Duration.ofMillis(50);

  /**
   * @param seconds of signal sent
   * @param wallSeconds from the first chunk to the last result, without starting and stopping
   * @param results how many emotion events came
   * @param comparison empty unless the plan asks to verify
   */
  public record Outcome(double seconds, double wallSeconds, long results, Comparison comparison) {}

  private final Archive archive;
  private final ReplayPlan plan;
  private final Feedback feedback;
  private final Consumer<EmotionEvent> listener;
  private final BooleanSupplier stopRequested;
  private final Comparison comparison;
  private double secondsSent;
  private long emotions;

  /**
   * @param stopRequested once it is true, the replay cleans up and throws IllegalStateException
   */
  public Replay(
      Archive archive,
      ReplayPlan plan,
      Feedback feedback,
      Consumer<EmotionEvent> listener,
      BooleanSupplier stopRequested) {
    this.archive = archive;
    this.plan = plan;
    this.feedback = feedback;
    this.listener = listener;
    this.stopRequested = stopRequested;
    this.comparison = new Comparison(archive, plan);
  }

  /**
   * @param known finds the models that feature events name, by id
   */
  public Outcome run(ClientSettings live, Function<String, Optional<Model>> known) {
    ReplayModels models = new ReplayModels(known, plan.model());
    List<List<ArchivedSession>> rounds = rounds();
    // A missing model is found before anything is started.
    rounds.forEach(round -> models.prepare(archive, round));
    try (ReplayTopics topics = new ReplayTopics(live, plan.keptPrefix(), feedback);
        Pipeline pipeline = start(topics, models);
        ReplayResults results = new ReplayResults(topics.settings(), this::take)) {
      pipeline.awaitRunning(PATIENCE);
      long started = System.nanoTime();
      for (List<ArchivedSession> round : rounds) {
        if (rounds.size() > 1) {
          models.prepare(archive, round);
        }
        if (plan.verify()) {
          round.forEach(comparison::expect);
          round.forEach(session -> models.modelsFor(session.info()).forEach(comparison::allowFor));
        }
        send(round, topics.settings(), results);
        finish(pipeline, results);
        comparison.settle();
      }
      feedback.progress("Replaying", 1, 1);
      return new Outcome(secondsSent, (System.nanoTime() - started) / 1e9, emotions, comparison);
    } finally {
      comparison.clear();
    }
  }

  private Pipeline start(ReplayTopics topics, ReplayModels models) {
    // Nobody is waiting for each result, and fewer transactions are much faster.
    ClientSettings settings =
        SessionRule.forReplay(
            Double.isInfinite(plan.speed())
                ? topics.settings().with("commit.interval.ms", "200")
                : topics.settings());
    return Pipeline.start(
        settings,
        List.of(
            new StagePlan(
                FeaturesStage.NAME, () -> FeaturesStage.start(settings, topics.state(), models)),
            new StagePlan(
                ClassifyStage.NAME,
                () -> ClassifyStage.start(settings, topics.state(), models::model))),
        feedback);
  }

  private List<List<ArchivedSession>> rounds() {
    List<List<ArchivedSession>> rounds = new ArrayList<>();
    double seconds = 0;
    for (ArchivedSession session : plan.sessions()) {
      if (rounds.isEmpty()
          || rounds.get(rounds.size() - 1).size() == ROUND_SESSIONS
          || seconds > ROUND_SECONDS
          // Within a round, results are matched to sessions by their ids alone.
          || rounds.get(rounds.size() - 1).stream()
              .anyMatch(other -> other.name().equals(session.name()))) {
        rounds.add(new ArrayList<>());
        seconds = 0;
      }
      rounds.get(rounds.size() - 1).add(session);
      seconds += session.seconds();
    }
    return rounds;
  }

  /** Headsets play side by side. */
  private void send(List<ArchivedSession> round, ClientSettings settings, ReplayResults results) {
    List<Lane> lanes =
        round.stream()
            .collect(Collectors.groupingBy(session -> session.info().headset()))
            .values()
            .stream()
            .map(sessions -> new Lane(archive, sessions, plan, feedback))
            .toList();
    PriorityQueue<Lane> playing =
        new PriorityQueue<>(Comparator.comparingDouble(Lane::secondsPlayed));
    playing.addAll(lanes);
    long total =
        Math.round(plan.sessions().stream().mapToDouble(ArchivedSession::seconds).sum()) + 1;
    long started = System.nanoTime();
    try (ChunkSender sender = new ChunkSender(settings)) {
      for (long sent = 0; !playing.isEmpty(); sent++) {
        Lane lane = playing.remove();
        awaitDue(started + (long) (lane.secondsPlayed() / plan.speed() * 1e9), results);
        double seconds = lane.sendNext(sender);
        if (seconds >= 0) {
          secondsSent += seconds;
          playing.add(lane);
        }
        if (sent % CHUNKS_BETWEEN_READS == 0) {
          read(results, Duration.ZERO);
          feedback.progress("Replaying", (long) secondsSent, total);
        }
      }
    } finally {
      lanes.forEach(Lane::close);
    }
  }

  private void awaitDue(long dueNanos, ReplayResults results) {
    for (long left = dueNanos - System.nanoTime();
        left > 1_000_000;
        left = dueNanos - System.nanoTime()) {
      read(results, Duration.ofNanos(Math.min(left, MOMENT.toNanos())));
    }
  }

  /** A stage's offsets can show a moment before its results do, so each stage takes one pass. */
  private void finish(Pipeline pipeline, ReplayResults results) {
    for (int pass = 0; pass < STAGES; pass++) {
      awaitReading(results, pipeline, () -> pipeline.drain(Duration.ofSeconds(1)));
      Map<TopicPartition, Long> ends = results.ends();
      awaitReading(results, pipeline, () -> results.hasReached(ends));
    }
  }

  private void awaitReading(ReplayResults results, Pipeline pipeline, BooleanSupplier done) {
    Instant giveUp = Instant.now().plus(PATIENCE);
    while (!done.getAsBoolean()) {
      pipeline.throwIfFailed();
      while (read(results, MOMENT)) {
        giveUp = Instant.now().plus(PATIENCE);
      }
      if (Instant.now().isAfter(giveUp)) {
        throw new IllegalStateException(
            "the replay has given no result for "
                + PATIENCE.toMinutes()
                + " minutes; is the broker there?");
      }
    }
  }

  private boolean read(ReplayResults results, Duration wait) {
    if (stopRequested.getAsBoolean()) {
      throw new IllegalStateException("the replay was stopped");
    }
    return results.read(wait);
  }

  private void take(Topic<?> topic, SpecificRecord event) {
    if (plan.covers(WindowId.timeOf(event))) {
      if (plan.verify()) {
        comparison.check(topic, event);
      }
      if (event instanceof EmotionEvent emotion) {
        emotions++;
        listener.accept(emotion);
      }
    }
  }
}

package org.affectstream.runtime.pipeline;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Backlog;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stages on one cluster: started together, restarted when they fail, and stopped in order. */
public final class Pipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  private static final long DRAIN_CHECK_MILLIS = 50;

  /**
   * One stage at one moment.
   *
   * @param missedRecords offsets that the store found deleted before it had archived them
   * @param failure why it stopped, if it has and is not yet running again
   */
  public record Health(
      String stage, boolean running, long restarts, long missedRecords, @Nullable String failure) {}

  private final ClientSettings settings;
  private final List<Supervised> stages = new CopyOnWriteArrayList<>();

  private Pipeline(ClientSettings settings) {
    this.settings = settings;
  }

  /**
   * Prepares the cluster and starts the stages, given upstream first. It does not wait for them to
   * run.
   */
  public static Pipeline start(ClientSettings settings, List<StagePlan> plans, Feedback feedback) {
    Cluster.prepare(settings);
    Pipeline pipeline = new Pipeline(settings);
    // Each start is mostly a wait for the broker, so they all wait at once.
    List<CompletableFuture<Supervised>> starts =
        plans.stream()
            .map(
                plan ->
                    CompletableFuture.supplyAsync(
                        () -> new Supervised(plan, feedback),
                        task -> new Thread(task, "start-" + plan.name()).start()))
            .toList();
    RuntimeException first = null;
    for (CompletableFuture<Supervised> start : starts) {
      try {
        pipeline.stages.add(start.join());
      } catch (CompletionException e) {
        first = first != null ? first : e.getCause() instanceof RuntimeException cause ? cause : e;
      }
    }
    if (first != null) {
      pipeline.close();
      throw first;
    }
    return pipeline;
  }

  /**
   * For a broker that has just been restarted with the stages' process. It still lists the killed
   * instances, and would keep their partitions for them until they time out. An instance that is
   * alive elsewhere just joins again.
   */
  public static void dismissEarlierInstances(ClientSettings settings) {
    Admin admin = Cluster.connect(settings);
    try {
      for (Reader reader : Reader.values()) {
        try {
          Cluster.await(
              settings,
              admin
                  .removeMembersFromConsumerGroup(
                      settings.group(reader.stage()), new RemoveMembersFromConsumerGroupOptions())
                  .all());
        } catch (InputException | KafkaException none) {
          LOG.debug("No earlier {} instance to dismiss", reader.stage(), none);
        }
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Throws {@link IllegalStateException} unless every stage is running within the time. */
  public void awaitRunning(Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    stages.forEach(
        stage -> stage.awaitRunning(Duration.ofNanos(Math.max(0, deadline - System.nanoTime()))));
  }

  public List<Health> health() {
    return stages.stream()
        .map(
            stage ->
                new Health(
                    stage.name(),
                    stage.running(),
                    stage.restarts(),
                    stage.missedRecords(),
                    stage.failure().map(Failures::describe).orElse(null)))
        .toList();
  }

  /** Throws the failure of a stage that is down, for a caller that cannot wait for its restart. */
  public void throwIfFailed() {
    for (Supervised stage : stages) {
      Optional<Throwable> failure = stage.failure();
      if (failure.isPresent()) {
        throw new IllegalStateException(
            "the " + stage.name() + " stage failed: " + Failures.describe(failure.get()),
            failure.get());
      }
    }
  }

  /**
   * Waits until all that has been sent so far has become results. {@link #close} then archives
   * them.
   *
   * @return false if the time ran out; the rest waits in Kafka for the next start
   */
  public boolean drain(Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    Admin admin = null;
    try {
      admin = Cluster.connect(settings);
      Backlogs backlogs = new Backlogs(settings, admin);
      for (Reader reader : List.of(Reader.FEATURES, Reader.CLASSIFY)) {
        if (has(reader) && !awaitCaughtUp(backlogs, reader, deadline)) {
          return false;
        }
      }
      return true;
    } catch (InputException brokerAway) {
      LOG.warn("Cannot drain: {}", brokerAway.getMessage());
      return false;
    } finally {
      if (admin != null) {
        admin.close(Duration.ZERO);
      }
    }
  }

  /** Stops the stages, upstream first, so that the archive gets all that the others committed. */
  @Override
  public void close() {
    RuntimeException first = null;
    for (Supervised stage : stages) {
      try {
        stage.close();
      } catch (RuntimeException e) {
        LOG.error("The {} stage did not stop cleanly", stage.name(), e);
        first = first == null ? e : first;
      }
    }
    stages.clear();
    if (first != null) {
      throw first;
    }
  }

  private boolean has(Reader reader) {
    return stages.stream().anyMatch(stage -> stage.name().equals(reader.stage()));
  }

  private static boolean awaitCaughtUp(Backlogs backlogs, Reader reader, long deadline) {
    List<Backlog> waiting = backlogs.of(reader);
    while (waiting.stream().anyMatch(backlog -> backlog.records() > 0)) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      try {
        Thread.sleep(DRAIN_CHECK_MILLIS);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
      waiting = backlogs.progressOn(reader, waiting);
    }
    return true;
  }
}

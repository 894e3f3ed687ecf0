package org.affectstream.ops.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/**
 * Measures the whole pipeline from outside, through the topics and the consumer groups. So the
 * figures go on when a stage is dead, and they are the same however many instances there are.
 */
public final class Monitor implements Stage {
  public static final String NAME = "monitor";

  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration SURVEY_EVERY = Duration.ofSeconds(5);

  private final CompletableFuture<Void> following = new CompletableFuture<>();
  private final CompletableFuture<Void> surveyed = new CompletableFuture<>();
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean closing;
  private volatile @Nullable Throwable failure;

  private Monitor() {}

  /** The meters outlive a restart of the stage. */
  public static StagePlan plan(ClientSettings settings, MeterRegistry meters) {
    EventMeters events = new EventMeters(settings, meters);
    ClusterMeters cluster = new ClusterMeters(settings, meters);
    return new StagePlan(
        NAME,
        () -> {
          Monitor monitor = new Monitor();
          monitor.spawn("monitor-events", () -> monitor.follow(settings, events));
          monitor.spawn("monitor-survey", () -> monitor.survey(settings, cluster, events));
          return monitor;
        });
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void awaitRunning(Duration timeout) {
    try {
      CompletableFuture.allOf(following, surveyed).get(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException | ExecutionException | InterruptedException e) {
      throw new IllegalStateException("the monitor is not running", e);
    }
  }

  @Override
  public Optional<Throwable> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public void close() {
    closing = true;
    threads.forEach(Thread::interrupt);
  }

  private void spawn(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (dead, cause) -> {
          if (!closing) {
            failure = cause;
          }
        });
    threads.add(thread);
    thread.start();
  }

  private void follow(ClientSettings settings, EventMeters meters) {
    try (TopicReader topics = new TopicReader(settings)) {
      topics.follow(EventMeters.TOPICS, false);
      following.complete(null);
      while (!closing) {
        topics.poll(POLL).forEach(meters::count);
      }
    }
  }

  private void survey(ClientSettings settings, ClusterMeters cluster, EventMeters events) {
    Admin admin = Admin.create(settings.adminProperties());
    try (TopicReader topics = new TopicReader(settings)) {
      while (!closing) {
        cluster.survey(admin, topics);
        events.forgetOldHeadsets();
        surveyed.complete(null);
        LockSupport.parkNanos(SURVEY_EVERY.toNanos());
      }
    } finally {
      Thread.interrupted(); // or the client's own thread would be left running
      admin.close(Duration.ZERO);
    }
  }
}

package org.affectstream.runtime.streams;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.consent.WithdrawalTopic;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a topology exactly once, and keeps it running through faults that can pass. */
public final class StreamsStage implements Stage {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsStage.class);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
  private static final Duration STATE_POLL = Duration.ofMillis(20);
  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(20);

  private final String name;
  private final KafkaStreams streams;
  private final Runnable afterClose;
  private volatile Runnable beforeClose = () -> {};
  private volatile @Nullable Throwable lastFault;

  private StreamsStage(String name, KafkaStreams streams, Runnable afterClose) {
    this.name = name;
    this.streams = streams;
    this.afterClose = afterClose;
  }

  /** Starts a topology that is built on the models and the withdrawals, and follows both. */
  public static StreamsStage followingModels(
      String name,
      ClientSettings settings,
      Path stateDir,
      BiFunction<ModelRegistry, Supplier<Withdrawals>, Topology> topology) {
    ModelCatalog catalog = ModelCatalog.follow(settings);
    WithdrawalTopic withdrawals = WithdrawalTopic.follow(settings);
    Runnable stopFollowing =
        () -> {
          withdrawals.close();
          catalog.close();
        };
    try {
      return start(
          name, settings, stateDir, topology.apply(catalog.registry(), withdrawals), stopFollowing);
    } catch (RuntimeException e) {
      stopFollowing.run();
      throw e;
    }
  }

  public static StreamsStage start(
      String name, ClientSettings settings, Path stateDir, Topology topology) {
    return start(name, settings, stateDir, topology, () -> {});
  }

  private static StreamsStage start(
      String name, ClientSettings settings, Path stateDir, Topology topology, Runnable afterClose) {
    Properties defaults = new Properties();
    defaults.put(StreamsConfig.APPLICATION_ID_CONFIG, settings.group(name));
    defaults.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    defaults.put(
        StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG,
        SendingTimeExtractor.class.getName());
    defaults.put(StreamsConfig.POLL_MS_CONFIG, "20");
    // No task joins two topics, so none need wait for one to catch up.
    defaults.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, "-1");
    // Processors ask for their commits through Commits; this timer only takes what is left.
    defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "1000");
    StallWatch stalls = new StallWatch();
    StreamsStage stage =
        new StreamsStage(
            name,
            new KafkaStreams(
                topology,
                settings.streamsProperties(defaults),
                new IdlingClients(settings, stalls)),
            () -> {
              stalls.close();
              afterClose.run();
            });
    stage.streams.setUncaughtExceptionHandler(stage::respondTo);
    stage.streams.start();
    stalls.start();
    return stage;
  }

  /** Has {@link #close} do this first, while the topology still runs. */
  public Stage beforeClosing(Runnable step) {
    beforeClose = step;
    return this;
  }

  /** The open transaction is aborted either way, so a new thread takes up from the last commit. */
  private StreamThreadExceptionResponse respondTo(Throwable fault) {
    lastFault = fault;
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof Error
          || cause instanceof InputException
          || cause instanceof MissingSourceTopicException
          || cause instanceof AuthenticationException
          || cause instanceof AuthorizationException) {
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      }
    }
    LOG.warn("The {} stage starts again from its last commit", name, fault);
    LockSupport.parkNanos(RETRY_PAUSE.toNanos());
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void awaitRunning(Duration timeout) {
    long started = System.nanoTime();
    while (streams.state() != KafkaStreams.State.RUNNING) {
      if (failure().isPresent() || System.nanoTime() - started >= timeout.toNanos()) {
        Throwable fault = lastFault;
        throw new IllegalStateException(
            "the "
                + name
                + " stage is not running: "
                + (fault == null
                    ? "it is " + streams.state().name().toLowerCase(Locale.ROOT)
                    : fault.getMessage()),
            fault);
      }
      LockSupport.parkNanos(STATE_POLL.toNanos());
    }
  }

  @Override
  public Optional<Throwable> failure() {
    KafkaStreams.State state = streams.state();
    if (state != KafkaStreams.State.ERROR && state != KafkaStreams.State.PENDING_ERROR) {
      return Optional.empty();
    }
    return Optional.of(
        Objects.requireNonNullElseGet(
            lastFault, () -> new IllegalStateException("Kafka Streams gave up; see the log")));
  }

  /** Leaves the group, so that another instance takes over at once. */
  @Override
  public void close() {
    try {
      beforeClose.run();
      streams.close(
          CloseOptions.timeout(CLOSE_LIMIT)
              .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    } finally {
      afterClose.run();
    }
  }
}

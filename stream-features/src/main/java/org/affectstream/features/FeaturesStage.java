package org.affectstream.features;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.runtime.streams.InputLog;
import org.affectstream.runtime.streams.Outputs;
import org.affectstream.runtime.streams.StreamsStage;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** From the samples topic to the bands and features topics. */
public final class FeaturesStage {
  public static final String NAME = "features";

  static final String STORE = "sessions-v1";

  /**
   * Only closed segments are compacted, and a restart reads whatever is not. Each compaction writes
   * the sessions' openings again, so it waits until there is much to gain, but at most an hour: an
   * ended session's signal must not outlast the topics' retention here.
   */
  private static final Map<String, String> CHANGELOG =
      Map.of(
          "segment.bytes",
          String.valueOf(64 << 20),
          "min.cleanable.dirty.ratio",
          "0.7",
          "max.compaction.lag.ms",
          String.valueOf(Duration.ofHours(1).toMillis()));

  private FeaturesStage() {}

  /** Uses the active models. */
  public static Stage start(ClientSettings settings, Path stateDir) {
    OrderlyStop stop = new OrderlyStop();
    return StreamsStage.followingModels(
            NAME,
            settings,
            stateDir,
            (registry, withdrawals) -> topology(settings, registry, withdrawals, stop))
        .beforeClosing(stop::request);
  }

  /** Uses the given choice of models, as a replay does. */
  public static Stage start(ClientSettings settings, Path stateDir, ModelChoice choice) {
    OrderlyStop stop = new OrderlyStop();
    return StreamsStage.start(
            NAME, settings, stateDir, topology(settings, choice, () -> Withdrawals.NONE, stop))
        .beforeClosing(stop::request);
  }

  public static Topology topology(ClientSettings settings, ModelChoice choice) {
    return topology(settings, choice, () -> Withdrawals.NONE, new OrderlyStop());
  }

  /**
   * What a record of the stage's changelog says of the offset from which a restart would read the
   * samples again: Long.MAX_VALUE if it would read none, and empty if the record is not about that.
   */
  public static Optional<Long> samplesNeededFrom(byte[] key, byte @Nullable [] value) {
    return SessionStore.unsavedFrom(key, value);
  }

  private static Topology topology(
      ClientSettings settings,
      ModelChoice choice,
      Supplier<Withdrawals> withdrawals,
      OrderlyStop stop) {
    SessionLimits limits = SessionLimits.of(settings);
    Topology topology =
        new Topology()
            .addSource(
                "samples",
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer(),
                settings.topic(Topic.SAMPLES))
            .addProcessor(
                "windows",
                () ->
                    new ChunkProcessor(
                        new ChunkReader(settings),
                        choice,
                        limits,
                        withdrawals,
                        new InputLog(settings, NAME, Topic.SAMPLES),
                        stop),
                "samples")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(STORE), Serdes.ByteArray(), Serdes.ByteArray())
                    .withLoggingEnabled(CHANGELOG),
                "windows");
    Outputs.addSinks(topology, "windows", settings, Topic.BANDS, Topic.FEATURES);
    return topology;
  }
}

package org.affectstream.classify;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.affectstream.classify.room.RoomTopology;
import org.affectstream.core.model.Model;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.runtime.streams.Outputs;
import org.affectstream.runtime.streams.StreamsStage;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.state.Stores;

/** From the features topic to the emotion, valence and room topics. */
public final class ClassifyStage {
  public static final String NAME = "classify";

  static final String STORE = "parked-v1";
  static final String MEANS_STORE = "smoothing-v1";

  private ClassifyStage() {}

  /** Finds the models that events name on the models topic. */
  public static Stage start(ClientSettings settings, Path stateDir) {
    return StreamsStage.followingModels(
        NAME,
        settings,
        stateDir,
        (registry, withdrawals) -> topology(settings, registry::model, withdrawals));
  }

  /** Finds them by id through the function, as a replay does. */
  public static Stage start(
      ClientSettings settings, Path stateDir, Function<String, Optional<Model>> models) {
    return StreamsStage.start(NAME, settings, stateDir, topology(settings, models));
  }

  public static Topology topology(
      ClientSettings settings, Function<String, Optional<Model>> models) {
    return topology(settings, models, () -> Withdrawals.NONE);
  }

  private static Topology topology(
      ClientSettings settings,
      Function<String, Optional<Model>> models,
      Supplier<Withdrawals> withdrawals) {
    StreamsBuilder builder = new StreamsBuilder();
    RoomTopology.add(
        builder,
        builder.stream(
                settings.topic(Topic.FEATURES),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()).withName("features"))
            .process(
                () -> new FeaturesProcessor(settings, models, withdrawals), Named.as("classifier")),
        settings,
        NAME);
    Topology topology =
        builder
            .build()
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(STORE), Serdes.ByteArray(), Serdes.ByteArray()),
                "classifier")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(MEANS_STORE),
                        Serdes.String(),
                        Serdes.ByteArray())
                    .withCachingEnabled(),
                "classifier");
    Outputs.addSinks(topology, "classifier", settings, Topic.EMOTION, Topic.VALENCE);
    return topology;
  }
}

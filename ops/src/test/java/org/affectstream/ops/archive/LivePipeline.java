package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.classify.ClassifyStage;
import org.affectstream.core.base.Feedback;
import org.affectstream.features.FeaturesStage;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.StoreStage;

/** The three stages on a test's topics. */
public final class LivePipeline implements AutoCloseable {
  private final ClientSettings settings;
  private final Pipeline topologies;

  public LivePipeline(ClientSettings settings, Path state) {
    this.settings = settings;
    topologies =
        Pipeline.start(
            settings,
            List.of(
                new StagePlan(FeaturesStage.NAME, () -> FeaturesStage.start(settings, state)),
                new StagePlan(ClassifyStage.NAME, () -> ClassifyStage.start(settings, state))),
            Feedback.NONE);
    topologies.awaitRunning(TestCluster.PATIENCE);
  }

  /** Returns once the topologies have answered all that was sent. */
  void drain() {
    assertThat(topologies.drain(TestCluster.PATIENCE.multipliedBy(5))).isTrue();
  }

  /** Returns once all that was sent, and its results, are in the archive. */
  public void archiveTo(Path folder) {
    drain();
    try (StoreStage store = StoreStage.start(settings, folder)) {
      store.awaitRunning(TestCluster.PATIENCE);
      store.flush();
    }
  }

  @Override
  public void close() {
    topologies.close();
  }
}

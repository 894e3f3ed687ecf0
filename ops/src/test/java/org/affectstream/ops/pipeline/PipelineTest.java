package org.affectstream.ops.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Backlog;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.Topic;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class PipelineTest {
  private final List<String> happened = new CopyOnWriteArrayList<>();

  private final class Noting implements Stage {
    private final String name;
    private final Optional<Throwable> failure;

    Noting(String name, Optional<Throwable> failure) {
      this.name = name;
      this.failure = failure;
      happened.add("start " + name);
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public void awaitRunning(Duration timeout) {}

    @Override
    public Optional<Throwable> failure() {
      return failure;
    }

    @Override
    public void close() {
      happened.add("stop " + name);
    }
  }

  @Test
  void aFailedStageIsReportedAndStartedAgainAndAllStopInOrder() {
    AtomicBoolean first = new AtomicBoolean(true);
    List<StagePlan> plans =
        List.of(
            new StagePlan("a", () -> new Noting("a", Optional.empty())),
            new StagePlan(
                "b",
                () ->
                    new Noting(
                        "b",
                        first.getAndSet(false)
                            ? Optional.of(new IOException("it broke"))
                            : Optional.empty())));
    List<String> warnings = new CopyOnWriteArrayList<>();

    try (Pipeline pipeline =
        Pipeline.start(TestCluster.shared().settings(), plans, warnings::add)) {
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> pipeline.health().get(1).equals(new Pipeline.Health("b", true, 1, 0, null)));
    }

    assertThat(happened.subList(0, 2)).containsExactlyInAnyOrder("start a", "start b");
    assertThat(happened.subList(2, happened.size()))
        .containsExactly("stop b", "start b", "stop a", "stop b");
    assertThat(warnings).singleElement().asString().contains("the b stage stopped: it broke");
  }

  @Test
  void drainingGivesUpWhileInputWaits() {
    TestCluster cluster = TestCluster.shared();
    try (Pipeline idle =
        Pipeline.start(
            cluster.settings(),
            List.of(new StagePlan("features", () -> new Noting("features", Optional.empty()))),
            Feedback.NONE)) {
      assertThat(idle.drain(Duration.ZERO)).isTrue();
      cluster.sendBytes(Topic.SAMPLES, "h", new byte[1]);
      assertThat(idle.drain(Duration.ofMillis(100))).isFalse();
    }
  }

  @Test
  void aBacklogCountsWhatWaitsAndWhatRetentionTook() {
    TopicPartition partition = new TopicPartition("t", 0);

    assertThat(new Backlog(Topic.SAMPLES, partition, 10, 4, 15))
        .extracting(Backlog::records, Backlog::missed)
        .containsExactly(5L, 6L);
    assertThat(new Backlog(Topic.FEATURES, partition, 0, 14, 15))
        .extracting(Backlog::records, Backlog::missed)
        .containsExactly(0L, 0L);
  }
}

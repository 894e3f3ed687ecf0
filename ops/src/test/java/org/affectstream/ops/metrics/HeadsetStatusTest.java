package org.affectstream.ops.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.TestModels;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadsetStatusTest {
  private static final int RATE = 128;
  private static final int SECONDS = 6;

  private final TestCluster cluster = withOnePartition();
  private final AtomicInteger rounds = new AtomicInteger();

  @Test
  void aGoodHeadsetWithoutResultsIsAProblem(@TempDir Path folder) {
    ClientSettings settings = cluster.settings().with("affect.sessions.per.partition", "3");
    try (Pipeline pipeline =
            Pipeline.start(settings, Stages.all(settings, folder, Feedback.NONE), Feedback.NONE);
        ModelPublisher publisher = new ModelPublisher(settings)) {
      publisher.activate(TestModels.plain(), ActivationAction.ACTIVATED, "");
      pipeline.awaitRunning(TestCluster.PATIENCE);

      // Status looks at the last seconds only, so each look follows more signal.
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () -> {
                send("fine", true, Site.HEADSET);
                send("real", false, Site.HEADSET);
                send("small", true, Site.HEADSET.subList(0, 2));
                send("crowded-out", true, Site.HEADSET);
                rounds.incrementAndGet();
                pipeline.drain(TestCluster.PATIENCE);

                Cli status = Cli.run(cluster.command("status", "--json"));

                assertThat(status.exit()).isEqualTo(1);
                assertThat(status.json().get("problems"))
                    .extracting(problem -> problem.asText())
                    .satisfiesExactly(
                        line ->
                            assertThat(line)
                                .contains(
                                    "crowded-out sends signal but gets no results", "refused"),
                        line ->
                            assertThat(line)
                                .contains("real sends signal but gets no emotions", "simulated"),
                        line ->
                            assertThat(line)
                                .contains(
                                    "small sends signal but gets no emotions", "MISSING_SITE"));
              });
    }
  }

  private static TestCluster withOnePartition() {
    ClientSettings shared = TestCluster.shared().settings();
    return new TestCluster(
        shared.withPrefix(shared.prefix() + "one").with(Cluster.PARTITIONS, "1"));
  }

  private void send(String headset, boolean simulated, List<Site> sites) {
    SampleChunk chunk =
        SampleChunk.newBuilder()
            .setHeadset(headset)
            .setSession(headset)
            .setParticipant(headset)
            .setSimulated(simulated)
            .setRate(RATE)
            .setChannels(
                sites.stream()
                    .map(
                        site ->
                            ChannelInfo.newBuilder()
                                .setLabel(site.name())
                                .setSite(site.name())
                                .build())
                    .toList())
            .setFirstSample((long) RATE * SECONDS * rounds.get())
            .setTime(Instant.ofEpochSecond((long) SECONDS * rounds.get()))
            .setLength(RATE * SECONDS)
            .setCounts(
                new Random(1).ints((long) RATE * SECONDS * sites.size(), -10, 10).boxed().toList())
            .build();
    cluster.send(Topic.SAMPLES, headset, List.of(chunk));
  }
}

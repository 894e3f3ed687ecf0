package org.affectstream.ops.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.common.serialization.Deserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** One {@code produce lsl:all}, with its spool, takes 32 outlets of 8 channels for five minutes. */
@Tag("long")
@ExtendWith(LoopbackOnly.class)
class LslBenchmarkTest {
  private static final int OUTLETS = 32;
  private static final int MINUTES = 5;
  private static final long SAMPLES = MINUTES * 60 * 250L;

  @Test
  void noSampleIsLostAndMemoryIsFlat(@TempDir Path folder) throws Exception {
    TestCluster cluster = TestCluster.shared();
    Map<String, Long> ends = new HashMap<>();
    List<Long> megabytes = new ArrayList<>();
    try (Program peer = Running.peer("load", OUTLETS, MINUTES * 60);
        Program produce =
            Program.start(
                Cli.process(
                    cluster.command("produce", "lsl:all", "--simulated", "--spool", folder)));
        TopicReader reader = new TopicReader(cluster.settings())) {
      reader.follow(List.of(Topic.SAMPLES), true);
      await().atMost(TestCluster.PATIENCE).until(() -> peer.out().contains("streaming"));
      Deserializer<SampleChunk> chunks = cluster.settings().serde(Topic.SAMPLES).deserializer();
      Instant start = Instant.now();

      while (ends.values().stream().mapToLong(end -> end).sum() < OUTLETS * SAMPLES) {
        assertThat(Instant.now())
            .as(produce::err)
            .isBefore(start.plusSeconds(MINUTES * 60).plus(TestCluster.PATIENCE));
        reader
            .poll(Duration.ofMillis(200))
            .forEach(record -> follow(chunks.deserialize(record.topic(), record.value()), ends));
        if (Duration.between(start, Instant.now()).toMinutes() > megabytes.size()) {
          megabytes.add(residentMegabytes(produce));
        }
      }
      if (megabytes.size() < MINUTES) {
        megabytes.add(residentMegabytes(produce));
      }
      System.out.printf(
          "%d outlets, %d samples each, none lost; resident MB after each minute %s%n",
          ends.size(), SAMPLES, megabytes);
      produce.stop();
    }

    assertThat(ends.values()).hasSize(OUTLETS).containsOnly(SAMPLES);
    assertThat((double) megabytes.get(MINUTES - 1) / megabytes.get(0)).isLessThan(1.1);
  }

  /** Sample n holds n, so a loss shows in the values even if no gap was made for it. */
  private static void follow(SampleChunk chunk, Map<String, Long> ends) {
    long first = ends.getOrDefault(chunk.getHeadset(), 0L);
    assertThat(chunk.getFirstSample()).as(chunk.getHeadset()).isEqualTo(first);
    assertThat(chunk.getValues().subList(0, chunk.getLength()))
        .isEqualTo(
            LongStream.range(first, first + chunk.getLength()).asDoubleStream().boxed().toList());
    ends.put(chunk.getHeadset(), first + chunk.getLength());
  }

  /** The whole process, so that liblsl's own memory counts. */
  private static long residentMegabytes(Program program) throws IOException {
    String status = Files.readString(Path.of("/proc/" + program.pid() + "/status"));
    return Long.parseLong(status.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1")) / 1024;
  }
}

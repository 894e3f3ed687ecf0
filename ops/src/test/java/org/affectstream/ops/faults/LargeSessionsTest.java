package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.Topic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two sessions at the limit of what may be streamed, in an {@code up} with a heap of 1 GB. */
@Tag("long")
class LargeSessionsTest {
  private static final int CHANNELS = 256;
  private static final int RATE = 2000;
  private static final int LENGTH = 250;
  private static final int SECONDS = 125;

  @Test
  void aFlatChannelExhaustsNoHeap(@TempDir Path folder) throws Exception {
    Layout layout =
        new Layout(
            RATE,
            IntStream.range(0, CHANNELS)
                .mapToObj(c -> Channel.unlimited("E" + c, null, 0.001))
                .toList());
    int[] counts = new Random(1).ints(CHANNELS * LENGTH, -50_000, 50_000).toArray();
    Arrays.fill(counts, 0, LENGTH, 0);
    try (Rig rig = Rig.up(folder)) {
      try (ChunkSender sender = new ChunkSender(rig.settings)) {
        for (long first = 0; first < SECONDS * RATE; first += LENGTH) {
          SampleBlock block = SampleBlock.ofCounts(first, layout.micros(first), LENGTH, counts);
          for (String id : List.of("a", "b")) {
            sender.send(Chunks.toChunk(new SessionInfo(id, id, id, false, layout), block, false));
          }
        }
      }
      TestCluster cluster = new TestCluster(rig.settings);
      for (int windows = 20; windows < 2 * SECONDS; windows += 38) {
        cluster.await(Topic.BANDS, windows);
      }
      assertThat(cluster.read(Topic.BANDS)).hasSize(2 * (SECONDS - 1));
      assertThat(cluster.read(Topic.DEAD_LETTERS)).isEmpty();
      assertThat(rig.nodes.get("up").program().err()).doesNotContain("memory", "stage stopped");
    }
  }
}

package org.affectstream.ops.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.ops.testing.TestCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The spool is that of a producer which was killed before it had reached a broker. */
class ReleasedSpoolTest {
  @Test
  void itsChunksAndMarkersAreSentAndItsSessionIsEnded(@TempDir Path folder) throws IOException {
    Frozen.unpack("spool", folder);
    TestCluster cluster = TestCluster.shared();

    Path spool = Frozen.sendSpool(folder.resolve("spool"), cluster);

    for (String topic : List.of("samples", "markers")) {
      Frozen.assertAgree(
          Frozen.tail(cluster, topic), Frozen.lines(folder.resolve(topic + ".jsonl")));
    }
    assertThat(Frozen.filesIn(spool)).as("what is left to send").noneMatch(Files::isDirectory);
  }
}

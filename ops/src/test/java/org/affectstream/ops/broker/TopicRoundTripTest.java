package org.affectstream.ops.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.junit.jupiter.api.Test;

class TopicRoundTripTest {
  @Test
  void anEventComesBackAsItWasSent() {
    TestCluster cluster = TestCluster.shared();
    DeadLetter letter = DeadLetters.of("features", "a.samples", 1, 2, null, new byte[] {7}, "why");

    cluster.send(Topic.DEAD_LETTERS, DeadLetters.key(letter), List.of(letter));

    assertThat(cluster.read(Topic.DEAD_LETTERS)).containsExactly(letter);
    assertThat(cluster.read(Topic.EMOTION)).isEmpty();
  }
}

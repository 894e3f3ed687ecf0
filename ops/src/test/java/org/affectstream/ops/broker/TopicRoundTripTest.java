package org.affectstream.ops.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Properties;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopicRoundTripTest {
  @Test
  void anEventComesBackAsItWasSent() {
    TestCluster cluster = TestCluster.shared();
    DeadLetter letter = DeadLetters.of("features", "a.samples", 1, 2, null, new byte[] {7}, "why");

    cluster.send(Topic.DEAD_LETTERS, DeadLetters.key(letter), List.of(letter));

    assertThat(cluster.read(Topic.DEAD_LETTERS)).containsExactly(letter);
    assertThat(cluster.read(Topic.EMOTION)).isEmpty();
  }

  /** Each codec needs a library that none of our code names, and that is easily left out. */
  @ParameterizedTest
  @ValueSource(strings = {"gzip", "snappy", "lz4", "zstd"})
  void anotherProducerMayUseAnyCodec(String codec) {
    TestCluster cluster = TestCluster.shared();
    TestCluster other = new TestCluster(cluster.settings().with("compression.type", codec));
    DeadLetter letter = DeadLetters.of("features", "a.samples", 1, 2, null, new byte[999], "why");
    assertThat(other.settings().producerProperties(new Properties()))
        .containsEntry("compression.type", codec);

    other.send(Topic.DEAD_LETTERS, DeadLetters.key(letter), List.of(letter));

    assertThat(cluster.read(Topic.DEAD_LETTERS)).containsExactly(letter);
  }
}

package org.affectstream.ops.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.runtime.cluster.Ports;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.metadata.PartitionRecord;
import org.apache.kafka.common.metadata.TopicRecord;
import org.apache.kafka.common.network.ListenerName;
import org.apache.kafka.image.MetadataDelta;
import org.apache.kafka.image.MetadataProvenance;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fault suite meets the race that {@link MendedBrokerServer} closes only now and then. */
class CommitMarkersTest {
  @Test
  void aPartitionWithoutALeaderIsNotTakenForDeleted(@TempDir Path folder) {
    int port = Ports.free();
    KRaftMetadataCache cache;
    try (EmbeddedBroker broker =
        EmbeddedBroker.start(BrokerSettings.singleNode(folder, port, Ports.freeExcept(port)))) {
      cache = broker.metadata();
    }
    Uuid topic = Uuid.randomUuid();
    MetadataDelta delta = new MetadataDelta.Builder().setImage(cache.currentImage()).build();
    delta.replay(new TopicRecord().setName("kept").setTopicId(topic));
    delta.replay(
        new PartitionRecord()
            .setTopicId(topic)
            .setPartitionId(0)
            .setReplicas(List.of(1))
            .setIsr(List.of(1))
            .setLeader(-1));
    cache.setImage(delta.apply(MetadataProvenance.EMPTY));

    ListenerName listener = new ListenerName("LOCAL");
    assertThat(cache.getPartitionLeaderEndpoint("kept", 0, listener)).contains(Node.noNode());
    assertThat(cache.getPartitionLeaderEndpoint("deleted", 0, listener)).isEmpty();
  }
}

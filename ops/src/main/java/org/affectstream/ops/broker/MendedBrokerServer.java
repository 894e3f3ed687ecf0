package org.affectstream.ops.broker;

import java.util.Objects;
import java.util.Optional;
import kafka.server.BrokerServer;
import kafka.server.SharedServer;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.network.ListenerName;
import org.apache.kafka.coordinator.group.GroupCoordinator;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.jspecify.annotations.Nullable;

/**
 * Kafka's broker without two faults of an unclean restart. {@link HeldElections} describes one, and
 * the other is KAFKA-20734, of 4.2 to at least 4.4.0.
 *
 * <p>That broker takes a partition without a leader, as after kill -9, for a deleted one, and skips
 * its commit marker. The transaction then stays open there for good, and hides all later results.
 * Once Kafka has both fixes, this class can go, and {@code KafkaRaftServer} can start the node.
 */
final class MendedBrokerServer extends BrokerServer {
  private @Nullable HeldElections elections;

  MendedBrokerServer(SharedServer shared) {
    super(shared);
  }

  @Override
  public void startup() {
    super.startup();
    Objects.requireNonNull(elections).release();
  }

  /** Scala's setter, through which start-up stores the coordinator that it has just made. */
  @Override
  public void groupCoordinator_$eq(GroupCoordinator unmended) {
    elections = new HeldElections(unmended);
    super.groupCoordinator_$eq(elections.coordinator());
  }

  /** Scala's setter, through which start-up stores the cache that it has just made. */
  @Override
  public void metadataCache_$eq(KRaftMetadataCache unmended) {
    super.metadataCache_$eq(
        new KRaftMetadataCache(config().nodeId(), () -> raftManager().client().kraftVersion()) {
          @Override
          public Optional<Node> getPartitionLeaderEndpoint(
              String topic, int partition, ListenerName listener) {
            return super.getPartitionLeaderEndpoint(topic, partition, listener)
                .or(() -> getLeaderAndIsr(topic, partition).map(exists -> Node.noNode()));
          }
        });
  }
}

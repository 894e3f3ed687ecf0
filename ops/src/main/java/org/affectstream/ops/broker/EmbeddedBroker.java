package org.affectstream.ops.broker;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.affectstream.core.base.Failures;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.apache.kafka.server.common.MetadataVersion;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** A real Kafka broker in this process, in KRaft mode. */
public final class EmbeddedBroker implements AutoCloseable {
  private final ControllerServer controller;
  private final BrokerServer broker;

  /** Puts the node together as {@link KafkaRaftServer} does, but with the mended broker. */
  private EmbeddedBroker(KafkaConfig config) {
    Tuple2<MetaPropertiesEnsemble, BootstrapMetadata> stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(EmbeddedBroker.class), "");
    QuorumConfig quorum = config.quorumConfig();
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(QuorumConfig.parseVoterConnections(quorum.voters())),
            QuorumConfig.parseBootstrapServers(quorum.bootstrapServers()),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    broker = new MendedBrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }

  /** Returns once it serves clients. A new folder is formatted as a new cluster. */
  public static EmbeddedBroker start(Map<String, String> settings) {
    return start(settings, Uuid.randomUuid());
  }

  /** The same, for one node of the cluster with this id. */
  public static EmbeddedBroker start(Map<String, String> settings, Uuid cluster) {
    SpareCpu.restrainTheCompiler();
    KafkaConfig config = new KafkaConfig(settings, false);
    String folder = config.metadataLogDir();
    BrokerExit.explainFor(Path.of(folder));
    try {
      if (!Files.exists(Path.of(folder, "meta.properties"))) {
        format(folder, config.nodeId(), cluster);
      }
      EmbeddedBroker node = new EmbeddedBroker(config);
      try {
        node.controller.startup();
        node.broker.startup();
      } catch (RuntimeException e) {
        node.shutDown();
        throw e;
      }
      SpareCpu.compactWhenIdle();
      return node;
    } catch (Exception e) {
      throw new IllegalStateException(
          "the broker cannot start in " + folder + ": " + Failures.describe(e), e);
    }
  }

  private static void format(String folder, int node, Uuid cluster) throws Exception {
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(node)
        .setClusterId(cluster.toString())
        .setDirectories(List.of(folder))
        .setMetadataLogDirectory(folder)
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .run();
  }

  KRaftMetadataCache metadata() {
    return broker.metadataCache();
  }

  @Override
  public void close() {
    shutDown();
    broker.awaitShutdown();
    controller.awaitShutdown();
  }

  private void shutDown() {
    broker.shutdown();
    controller.shutdown();
  }
}

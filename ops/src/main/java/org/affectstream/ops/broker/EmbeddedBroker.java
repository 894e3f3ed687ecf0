package org.affectstream.ops.broker;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.affectstream.ops.logging.Failures;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real Kafka broker in this process, in KRaft mode. */
public final class EmbeddedBroker implements AutoCloseable {
  private final KafkaRaftServer server;

  private EmbeddedBroker(KafkaRaftServer server) {
    this.server = server;
  }

  /** Returns once it serves clients. A new folder is formatted as a new cluster. */
  public static EmbeddedBroker start(Map<String, String> settings) {
    return start(settings, Uuid.randomUuid());
  }

  /** The same, for one node of the cluster with this id. */
  public static EmbeddedBroker start(Map<String, String> settings, Uuid cluster) {
    KafkaConfig config = new KafkaConfig(settings, false);
    String folder = config.metadataLogDir();
    try {
      if (!Files.exists(Path.of(folder, "meta.properties"))) {
        format(folder, config.nodeId(), cluster);
      }
      KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
      try {
        server.startup();
      } catch (RuntimeException e) {
        server.shutdown();
        throw e;
      }
      return new EmbeddedBroker(server);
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

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}

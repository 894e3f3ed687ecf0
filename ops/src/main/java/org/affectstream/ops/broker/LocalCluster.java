package org.affectstream.ops.broker;

import java.nio.file.Path;
import java.util.Map;
import org.affectstream.ops.net.Ports;
import org.affectstream.ops.registry.EmbeddedRegistry;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Cluster;

/** The embedded broker and registry on loopback, with their data in one folder. */
public final class LocalCluster implements AutoCloseable {
  private final DataFolder data;
  private final EmbeddedRegistry registry;
  private final EmbeddedBroker broker;
  private final int kafkaPort;

  private LocalCluster(
      DataFolder data, EmbeddedRegistry registry, EmbeddedBroker broker, int kafkaPort) {
    this.data = data;
    this.registry = registry;
    this.broker = broker;
    this.kafkaPort = kafkaPort;
  }

  /**
   * Returns once both serve clients. Port 0 takes a free one.
   *
   * @throws InputException if a port is taken or the folder is in use
   */
  public static LocalCluster start(Path folder, int kafkaPort, int registryPort) {
    DataFolder data = DataFolder.claim(folder);
    EmbeddedRegistry registry = null;
    try {
      registry =
          EmbeddedRegistry.start(
              data.path().resolve("registry.json"),
              Ports.checkRange(registryPort, "--registry-port"));
      int port = Ports.checkFree(Ports.LOOPBACK, kafkaPort, "--kafka-port");
      EmbeddedBroker broker =
          EmbeddedBroker.start(
              BrokerSettings.singleNode(data.path().resolve("kafka"), port, Ports.free()));
      return new LocalCluster(data, registry, broker, port);
    } catch (RuntimeException e) {
      if (registry != null) {
        registry.close();
      }
      data.close();
      throw e;
    }
  }

  /** HOST:PORT. */
  public String kafka() {
    return Ports.LOOPBACK + ":" + kafkaPort;
  }

  /** The registry's URL. */
  public String registry() {
    return registry.url();
  }

  /** Settings for this cluster, with the default prefix. */
  public ClientSettings settings() {
    return ClientSettings.of(
        kafka(), registry(), ClientSettings.DEFAULT_PREFIX, Map.of(Cluster.TIMEOUT_SECONDS, "60"));
  }

  @Override
  public void close() {
    try (data;
        registry) {
      broker.close();
    }
  }
}

package org.affectstream.ops.broker;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.net.LabAccess;
import org.affectstream.ops.net.ListenAddress;
import org.affectstream.ops.registry.EmbeddedRegistry;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;

/** The embedded broker and registry on loopback, with their data in one folder. */
public final class LocalCluster implements AutoCloseable {
  private final EmbeddedRegistry registry;
  private final EmbeddedBroker broker;
  private final int kafkaPort;
  private @Nullable DataFolder ownClaim;

  private LocalCluster(EmbeddedRegistry registry, EmbeddedBroker broker, int kafkaPort) {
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
    try {
      LocalCluster cluster = start(data, kafkaPort, registryPort, Optional.empty());
      cluster.ownClaim = data;
      return cluster;
    } catch (RuntimeException e) {
      data.close();
      throw e;
    }
  }

  /** The same in a folder that the caller holds, and open to other computers if access is given. */
  public static LocalCluster start(
      DataFolder data, int kafkaPort, int registryPort, Optional<LabAccess> lab) {
    checkPorts(kafkaPort, registryPort, lab.map(LabAccess::address));
    Path topics = data.path().resolve("kafka");
    Path schemas = data.path().resolve("registry.json");
    EmbeddedRegistry registry = EmbeddedRegistry.start(schemas, registryPort);
    try {
      int port = kafkaPort == 0 ? Ports.free() : kafkaPort;
      Map<String, String> settings =
          BrokerSettings.singleNode(topics, port, Ports.freeExcept(port));
      lab.ifPresent(
          access -> {
            registry.alsoServe(access);
            BrokerSettings.admit(access, settings);
          });
      return new LocalCluster(registry, EmbeddedBroker.start(settings), port);
    } catch (RuntimeException e) {
      registry.close();
      throw e;
    }
  }

  /** Throws {@link InputException} for a port that is taken, or asked for twice. */
  public static void checkPorts(int kafkaPort, int registryPort, Optional<ListenAddress> listen) {
    Ports.checkFree(Ports.LOOPBACK, kafkaPort, "--kafka-port");
    Ports.checkFree(Ports.LOOPBACK, registryPort, "--registry-port");
    List<Integer> ports = new ArrayList<>(List.of(kafkaPort, registryPort));
    listen.ifPresent(
        address -> {
          ports.add(Ports.checkFree(address.host(), address.kafkaPort(), "--listen"));
          ports.add(Ports.checkFree(address.host(), address.registryPort(), "--listen"));
        });
    for (int port : ports) {
      if (port != 0 && Collections.frequency(ports, port) > 1) {
        throw new InputException(
            "port "
                + port
                + " is asked for twice; the broker and the registry each need their own");
      }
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

  /**
   * Settings for this cluster, with the default prefix. It is known to be there, so they are
   * patient.
   */
  public ClientSettings settings() {
    return ClientSettings.of(
        kafka(), registry(), ClientSettings.DEFAULT_PREFIX, Map.of(Cluster.TIMEOUT_SECONDS, "60"));
  }

  @Override
  public void close() {
    DataFolder claim = ownClaim;
    try (claim;
        registry) {
      broker.close();
    }
  }
}

package org.affectstream.ops.faults;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.ops.broker.BrokerSettings;
import org.affectstream.ops.broker.EmbeddedBroker;
import org.affectstream.ops.logging.Logs;
import org.affectstream.ops.testing.Program;
import org.affectstream.runtime.cluster.Ports;
import org.apache.kafka.common.Uuid;

/** One node of a Kafka cluster on loopback, as a process of its own. */
final class BrokerProcess {
  private BrokerProcess() {}

  /** Arguments: the cluster's id, then key=value for each setting. */
  public static void main(String[] arguments) {
    Map<String, String> settings =
        Stream.of(arguments)
            .skip(1)
            .map(setting -> setting.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    Logs.toFolder(Path.of(settings.get("log.dir")).getParent());
    EmbeddedBroker.start(settings, Uuid.fromString(arguments[0]));
    System.out.println("ready");
  }

  /**
   * Starts a broker on each port. Every one is a controller too, and holds a copy of everything.
   *
   * @param detours more ports of the first broker, each with the port under which it is known
   */
  static List<Node> startCluster(Path folder, List<Integer> ports, Map<Integer, Integer> detours) {
    String cluster = Uuid.randomUuid().toString();
    List<Integer> controllers =
        Stream.generate(Ports::free)
            .filter(port -> !ports.contains(port) && !detours.containsKey(port))
            .distinct()
            .limit(ports.size())
            .toList();
    String voters =
        IntStream.range(0, ports.size())
            .mapToObj(i -> (i + 1) + "@" + Ports.LOOPBACK + ":" + controllers.get(i))
            .collect(Collectors.joining(","));
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < ports.size(); i++) {
      Path data = folder.resolve("broker-" + (i + 1));
      Map<String, String> settings =
          BrokerSettings.singleNode(data.resolve("kafka"), ports.get(i), controllers.get(i));
      settings.put("node.id", String.valueOf(i + 1));
      settings.put("controller.quorum.voters", voters);
      for (String key : List.of("default", "offsets.topic", "transaction.state.log")) {
        settings.put(key + ".replication.factor", String.valueOf(ports.size()));
      }
      for (String key : List.of("min.insync.replicas", "transaction.state.log.min.isr")) {
        settings.put(key, String.valueOf(ports.size() / 2 + 1));
      }
      if (i == 0) {
        detours.forEach((port, known) -> addListener(settings, port, known));
      }
      ProcessBuilder command =
          Program.command(
              Program.JAVA,
              "-XX:TieredStopAtLevel=1",
              "-XX:+UseSerialGC",
              "-Xmx512m",
              "-cp",
              System.getProperty("java.class.path"),
              BrokerProcess.class.getName(),
              cluster);
      settings.forEach((key, value) -> command.command().add(key + "=" + value));
      nodes.add(new Node(command, data));
    }
    return nodes;
  }

  private static void addListener(Map<String, String> settings, int port, int knownPort) {
    String name = ",DETOUR" + port;
    String address = name + "://" + Ports.LOOPBACK + ":";
    settings.merge("listeners", address + port, String::concat);
    settings.merge("advertised.listeners", address + knownPort, String::concat);
    settings.merge("listener.security.protocol.map", name + ":PLAINTEXT", String::concat);
  }
}

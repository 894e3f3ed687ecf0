package org.affectstream.ops.faults;

import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Json;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.registry.EmbeddedRegistry;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.store.sink.Rolling;
import org.apache.kafka.clients.admin.Admin;

/** A pipeline of real processes on loopback, for faults to strike. */
final class Rig implements AutoCloseable {
  final ClientSettings settings;
  final List<Node> brokers = new ArrayList<>();

  /** By the stage's name, or the one node "up". */
  final Map<String, Node> nodes = new LinkedHashMap<>();

  /** By the stage's name: its way to the broker, if there is only one broker. */
  final Map<String, Proxy> proxies = new HashMap<>();

  /** The archive as the last power cut found it; empty if there was none. */
  Outcome beforeCut = new Outcome(Map.of());

  final AtomicInteger refusals = new AtomicInteger();
  int powerCuts;

  /** How many records were sent in the moments that the power cuts undid. */
  int sentBeforeCuts;

  private final Path folder;
  private final Path config;
  private final int registryPort;
  private final List<Node> everStarted = new ArrayList<>();
  private EmbeddedRegistry registry;

  private Rig(Path folder, List<Integer> ports, int registryPort, Map<String, String> more)
      throws IOException {
    this.folder = Files.createDirectories(folder);
    this.registryPort = registryPort;
    // With files each second, the store is killed in mid-write far more often than in real use.
    Map<String, String> user =
        new HashMap<>(
            Map.of(
                Rolling.SECONDS,
                "1",
                Cluster.TIMEOUT_SECONDS,
                "60",
                ClientSettings.REPLICATION,
                String.valueOf(ports.size())));
    user.putAll(more);
    this.config =
        Files.write(
            folder.resolve("client.properties"),
            user.entrySet().stream().map(String::valueOf).toList());
    String kafka =
        ports.stream().map(port -> Ports.LOOPBACK + ":" + port).collect(Collectors.joining(","));
    this.settings =
        ClientSettings.of(
            kafka, Ports.LOOPBACK + ":" + registryPort, ClientSettings.DEFAULT_PREFIX, user);
  }

  /** Everything in one {@code affect up}. */
  static Rig up(Path folder) throws IOException {
    return up(folder, Map.of());
  }

  /** With more properties in its {@code --config}, and more flags. */
  static Rig up(Path folder, Map<String, String> properties, String... flags) throws IOException {
    int port = Ports.free();
    Rig rig = new Rig(folder, List.of(port), Ports.freeExcept(port), properties);
    ProcessBuilder up =
        Cli.process(
            "up",
            "--data",
            folder,
            "--kafka-port",
            port,
            "--registry-port",
            rig.registryPort,
            "--config",
            rig.config);
    up.command().addAll(List.of(flags));
    rig.nodes.put("up", rig.start(up, folder));
    return rig.ready();
  }

  /** A process for each broker and each stage. The registry is in the test's own process. */
  static Rig separate(Path folder, int brokers) throws IOException {
    List<Integer> ports =
        Stream.generate(Ports::free).distinct().limit(brokers + 1L + Stages.NAMES.size()).toList();
    Rig rig = new Rig(folder, ports.subList(0, brokers), ports.get(brokers), Map.of());
    rig.startRegistry();
    Map<Integer, Integer> detours = new HashMap<>();
    for (int i = 0; brokers == 1 && i < Stages.NAMES.size(); i++) {
      Proxy proxy = new Proxy(ports.get(2 + i));
      rig.proxies.put(Stages.NAMES.get(i), proxy);
      detours.put(ports.get(2 + i), proxy.port());
    }
    rig.brokers.addAll(BrokerProcess.startCluster(folder, ports.subList(0, brokers), detours));
    rig.everStarted.addAll(rig.brokers);
    rig.brokers.forEach(broker -> broker.program().awaitReady());
    Cluster.prepare(rig.settings);
    Stages.NAMES.forEach(stage -> rig.nodes.put(stage, rig.startInstance(stage)));
    return rig.ready();
  }

  Node startInstance(String stage) {
    Path data = folder.resolve(stage + "-" + everStarted.size());
    return start(
        Cli.process(
            "run",
            stage,
            "--data",
            data,
            "--archive",
            archive(),
            "--kafka",
            proxies.containsKey(stage)
                ? Ports.LOOPBACK + ":" + proxies.get(stage).port()
                : settings.kafka(),
            "--registry",
            settings.registry().url(),
            "--config",
            config),
        data);
  }

  void startRegistry() {
    registry = EmbeddedRegistry.start(folder.resolve("registry.json"), registryPort);
  }

  void stopRegistry() {
    registry.close();
  }

  /** Answers every request in the registry's place, which must have been stopped. */
  HttpServer refuseAtRegistry(int status) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), registryPort), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] body =
              Json.line(Map.of("error_code", status, "message", "refused"))
                  .getBytes(StandardCharsets.UTF_8);
          refusals.incrementAndGet();
          exchange.sendResponseHeaders(status, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    return server;
  }

  Path archive() {
    return Stages.archive(folder);
  }

  /**
   * Waits until every headset has an emotion event for signal that was sent at this time or later.
   */
  void awaitResultsSince(Instant time) {
    Set<String> seen = new HashSet<>();
    patiently(
        "results from every headset",
        () -> {
          try (TopicReader reader = new TopicReader(settings)) {
            reader.followSince(Topic.EMOTION, time);
            while (seen.size() < Traffic.HEADSETS
                && Instant.now().isBefore(time.plus(TestCluster.PATIENCE))) {
              for (var record : reader.poll(Duration.ofMillis(100))) {
                if (record.timestamp() >= time.toEpochMilli()
                    && !record.key().equals(FaultyProducer.HEADSET)) {
                  seen.add(record.key());
                }
              }
            }
          }
          return seen.size() == Traffic.HEADSETS;
        });
  }

  /** Waits until nothing that was sent before this time waits for the stage. */
  void awaitDoneUpTo(Instant time, Reader stage) {
    Admin admin = Admin.create(settings.adminProperties());
    try (TopicReader reader = new TopicReader(settings)) {
      patiently(
          "the " + stage.stage() + " stage",
          () ->
              reader
                  .oldestWaiting(new Backlogs(settings, admin).of(stage))
                  .map(time::isBefore)
                  .orElse(true));
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  @Override
  public void close() throws IOException {
    everStarted.forEach(Node::close);
    for (Proxy proxy : proxies.values()) {
      proxy.close();
    }
    if (registry != null) {
      registry.close();
    }
  }

  static void patiently(String what, Callable<Boolean> condition) {
    await(what)
        .atMost(TestCluster.PATIENCE)
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptions()
        .until(condition);
  }

  private Node start(ProcessBuilder command, Path data) {
    Node node = new Node(command, data);
    everStarted.add(node);
    return node;
  }

  private Rig ready() {
    nodes.values().forEach(node -> node.program().awaitReady());
    Cluster.prepare(settings);
    SimulatedModel.activateOn(settings);
    return this;
  }
}

package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.affectstream.core.base.Json;
import org.affectstream.ops.metrics.ClusterStatus;
import org.affectstream.ops.testing.Program;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.Admin;

/**
 * Something that goes wrong.
 *
 * @param strike does the harm and then, where one is needed, applies the remedy. Recovery is timed
 *     from its return
 */
record Fault(String name, Strike strike) {
  interface Strike {
    void at(Rig rig, Traffic traffic, Random random) throws Exception;
  }

  private static final Duration PAUSE = Duration.ofSeconds(30);
  private static final Duration OUTAGE = Duration.ofSeconds(3);

  /** The target is a stage's name, "broker" or "up". */
  static Fault kill(String target) {
    return new Fault(
        "kill -9 " + target,
        (rig, traffic, random) -> {
          Node node = node(rig, target);
          node.close();
          node.start();
        });
  }

  /** As when a laptop sleeps. Transactions are open nearly all the time, and this outlasts them. */
  static Fault pause(String target) {
    return new Fault(
        "30 s pause of " + target,
        (rig, traffic, random) -> {
          Program program = node(rig, target).program();
          program.signal("STOP");
          rest(PAUSE);
          program.signal("CONT");
        });
  }

  static Fault loseState(String stage) {
    return new Fault(
        "kill -9 " + stage + ", local state lost",
        (rig, traffic, random) -> {
          Node node = node(rig, stage);
          node.close();
          assertThat(node.data()).isNotEmptyDirectory();
          Folders.delete(node.data());
          node.start();
        });
  }

  /** Chunks switch to a schema that no stage has seen, so that each needs the registry. */
  static Fault registryDown() {
    return new Fault(
        "registry down",
        (rig, traffic, random) -> {
          int id = registerVariant(rig.settings, random.nextInt());
          rig.stopRegistry();
          traffic.useSchema(id);
          rest(OUTAGE);
          rig.startRegistry();
        });
  }

  /** Likewise, but the registry's address answers that the stages may not ask. */
  static Fault registryRefuses() {
    return new Fault(
        "registry answers 401 or 403",
        (rig, traffic, random) -> {
          int id = registerVariant(rig.settings, random.nextInt());
          rig.stopRegistry();
          int before = rig.refusals.get();
          HttpServer refusing = rig.refuseAtRegistry(random.nextBoolean() ? 401 : 403);
          traffic.useSchema(id);
          Rig.patiently("a stage to be refused", () -> rig.refusals.get() > before);
          rest(OUTAGE);
          refusing.stop(0);
          rig.startRegistry();
        });
  }

  /**
   * The broker loses what it wrote in its last seconds, though the archive has some of that. The
   * producer's backlog then takes the lost offsets. The target is "broker" or "up".
   */
  static Fault powerCut(String target) {
    return new Fault(
        "power cut of " + target,
        (rig, traffic, random) -> {
          Node node = node(rig, target);
          int safe = traffic.acknowledged();
          DiskState onDisk = DiskState.of(node);
          rest(Duration.ofMillis(500 + random.nextInt(2_000)));
          rig.awaitDoneUpTo(Instant.now(), Reader.STORE);
          node.close();
          rig.sentBeforeCuts += traffic.sent().size() - safe;
          rig.powerCuts++;
          onDisk.restore(partition -> true);
          rest(OUTAGE); // a store that still runs writes what it holds
          rig.beforeCut = Outcome.ofArchive(rig.archive());
          node.start();
        });
  }

  /** It outlasts the stage's place in its group, and often its open transaction. */
  static Fault networkCut(String stage) {
    return new Fault(
        "network cut of " + stage,
        (rig, traffic, random) -> {
          rig.proxies.get(stage).cut();
          rest(Duration.ofSeconds(7 + random.nextInt(6)));
          rig.proxies.get(stage).mend(random.nextBoolean());
        });
  }

  /** As Kafka does by itself, a week after a group's last member has gone. */
  static Fault offsetsExpire(String stage) {
    return new Fault(
        "offsets of " + stage + " expire",
        (rig, traffic, random) -> {
          Node node = node(rig, stage);
          if (random.nextBoolean()) {
            node.program().stop();
          }
          node.close();
          List<String> group = List.of(rig.settings.group(stage));
          try (Admin admin = Admin.create(rig.settings.adminProperties())) {
            Rig.patiently(
                "the group to empty",
                () -> {
                  admin.deleteConsumerGroups(group).all().get();
                  return true;
                });
          }
          node.start();
        });
  }

  /** Its chunks are still being worked through when the next fault strikes. */
  static Fault faultyProducer() {
    return new Fault("a faulty producer", (rig, traffic, random) -> traffic.misbehave(random));
  }

  /** A limit on the size of the store's files makes its writes fail part-way, and needs no root. */
  static Fault diskFull() {
    return new Fault(
        "archive disk full",
        (rig, traffic, random) -> {
          Program store = node(rig, "store").program();
          // The limit binds the file that takes its stderr too, so it leaves room for the warning.
          int said = store.err().length();
          int limit = said + 2_000 + random.nextInt(4_000);
          Program.output("prlimit", "--pid", store.pid(), "--fsize=" + limit + ":");
          Rig.patiently(
              "the store's warning",
              () -> store.err().indexOf("the archive is waiting", said) >= 0);
          Rig.patiently(
              "the archive to fall behind",
              () ->
                  ClusterStatus.of(rig.settings).stages().stream()
                      .anyMatch(
                          stage ->
                              stage.stage().equals("store")
                                  && stage.lagSeconds() > OUTAGE.toSeconds()));
          Program.output("prlimit", "--pid", store.pid(), "--fsize=unlimited:");
        });
  }

  /** A second instance joins, and then the first leaves: with Ctrl-C, or with kill -9. */
  static List<Fault> joinAndLeave(String stage, boolean cleanly) {
    AtomicReference<Node> first = new AtomicReference<>();
    return List.of(
        new Fault(
            stage + " instance joins",
            (rig, traffic, random) -> {
              first.set(rig.nodes.put(stage, rig.startInstance(stage)));
              node(rig, stage).program().awaitReady();
            }),
        new Fault(
            stage + " instance " + (cleanly ? "leaves" : "dies for good"),
            (rig, traffic, random) -> {
              if (cleanly) {
                first.get().program().stop();
              }
              first.get().close();
            }));
  }

  /** The pipeline must recover without it; then it comes back, so that the next can go. */
  static List<Fault> loseBroker(int index) {
    return List.of(
        new Fault(
            "one of three brokers lost", (rig, traffic, random) -> rig.brokers.get(index).close()),
        new Fault(
            "that broker returns",
            (rig, traffic, random) -> {
              rig.brokers.get(index).start();
              rig.brokers.get(index).program().awaitReady();
              Rig.patiently(
                  "three copies of everything", () -> ClusterStatus.of(rig.settings).ok());
            }));
  }

  static void rest(Duration time) throws InterruptedException {
    Thread.sleep(time.toMillis());
  }

  private static Node node(Rig rig, String target) {
    return target.equals("broker") ? rig.brokers.get(0) : rig.nodes.get(target);
  }

  private static int registerVariant(ClientSettings settings, int variant)
      throws IOException, InterruptedException {
    Schema schema = new Schema.Parser().parse(Topic.SAMPLES.schema().toString());
    schema.addProp("variant", variant);
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(
                    settings.registry().url()
                        + "/subjects/"
                        + settings.topic(Topic.SAMPLES)
                        + "-value/versions"))
            .POST(
                HttpRequest.BodyPublishers.ofString(Json.line(Map.of("schema", schema.toString()))))
            .build();
    return Json.MAPPER
        .readTree(
            HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body())
        .get("id")
        .asInt();
  }
}

package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.session.SessionRule;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.sink.Rolling;
import org.affectstream.store.table.SampleTable;
import org.affectstream.web.live.Wall;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs {@code affect up} while sessions come and go, each on a headset never seen before, and
 * watches its memory and its state. Expiries are shortened, so that the last of them, the ledger's,
 * comes after 7 minutes. AFFECT_SOAK_MINUTES sets the length, which must be at least 12.
 */
@Tag("long")
class SoakTest {
  private static final int SPEED = 2;
  private static final int READINGS = 30;

  /**
   * @param heapMb in use after a full collection
   * @param stateMb the keys of the features stage's changelog that have not been deleted
   * @param inLedger the sessions that the store remembers
   */
  private record Reading(
      double heapMb, double threads, double openFiles, double stateMb, double inLedger) {}

  private final Map<ByteBuffer, Integer> state = new HashMap<>();

  @Test
  void memoryAndStateStayFlat(@TempDir Path folder) throws Exception {
    Duration length =
        Duration.ofMinutes(
            Long.parseLong(System.getenv().getOrDefault("AFFECT_SOAK_MINUTES", "12")));
    List<Reading> readings = new ArrayList<>();
    try (Rig rig =
            Rig.up(
                folder,
                Map.of(SessionRule.SILENCE_MINUTES, "1", Wall.MINUTES, "1", Rolling.SECONDS, "10"),
                "--metrics-port",
                String.valueOf(Ports.free()));
        Traffic traffic = new Traffic(rig.settings, true);
        KafkaConsumer<byte[], byte[]> changelog = changelog(rig.settings)) {
      traffic.addBriefSessions();
      traffic.flow(SPEED);
      Instant start = Instant.now();
      for (int i = 1; i <= READINGS; i++) {
        follow(changelog, start.plus(length.multipliedBy(i).dividedBy(READINGS)));
        readings.add(read(rig));
        System.out.println(
            Duration.between(start, Instant.now()).toSeconds() + " s: " + readings.get(i - 1));
      }
      rig.awaitDoneUpTo(Instant.now(), Reader.STORE);
      System.out.println(
          new TestCluster(rig.settings)
                  .read(Topic.EMOTION).stream().map(EmotionEvent::getSession).distinct().count()
              + " sessions");
    }
    // After three fifths every expiry has begun. The last fifth is held against the one before.
    assertFlat(readings, "heap", Reading::heapMb, 1.02);
    assertFlat(readings, "ledger", Reading::inLedger, 1.1);
    assertFlat(readings, "threads", Reading::threads, 1.1);
    assertFlat(readings, "open files", Reading::openFiles, 1.3); // each new log segment holds one
    assertFlat(
        readings, "state", Reading::stateMb, 1.5); // it swings as the four sessions fill and end
  }

  private static void assertFlat(
      List<Reading> readings, String what, ToDoubleFunction<Reading> figure, double allowed) {
    double early =
        readings.subList(3 * READINGS / 5, 4 * READINGS / 5).stream()
            .mapToDouble(figure)
            .average()
            .orElseThrow();
    double late =
        readings.subList(4 * READINGS / 5, READINGS).stream()
            .mapToDouble(figure)
            .average()
            .orElseThrow();
    System.out.printf(Locale.ROOT, "%s: %.1f early, %.1f late%n", what, early, late);
    assertThat(late).as(what).isPositive().isLessThan(early * allowed);
  }

  private Reading read(Rig rig) throws IOException {
    long pid = rig.nodes.get("up").program().pid();
    List<String> histogram =
        Program.output(Path.of(Program.JAVA).resolveSibling("jcmd"), pid, "GC.class_histogram")
            .lines()
            .toList();
    double heap =
        Long.parseLong(histogram.get(histogram.size() - 1).strip().split("\\s+", -1)[2]) / 1e6;
    return new Reading(
        heap,
        entries(pid, "task"),
        entries(pid, "fd"),
        state.values().stream().mapToLong(size -> size).sum() / 1e6,
        new TopicFolder<>(rig.archive(), SampleTable.INSTANCE).peek().sessions().size());
  }

  private static double entries(long pid, String kind) throws IOException {
    try (Stream<Path> entries = Files.list(Path.of("/proc", String.valueOf(pid), kind))) {
      return (double) entries.count();
    }
  }

  private void follow(KafkaConsumer<byte[], byte[]> changelog, Instant until) {
    while (Instant.now().isBefore(until)) {
      changelog
          .poll(Duration.ofMillis(500))
          .forEach(
              record ->
                  state.compute(
                      ByteBuffer.wrap(record.key()),
                      (key, old) ->
                          record.value() == null
                              ? null
                              : record.key().length + record.value().length));
    }
  }

  private static KafkaConsumer<byte[], byte[]> changelog(ClientSettings settings) {
    Properties unhurried = new Properties();
    unhurried.put("fetch.min.bytes", "1000000");
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            settings.consumerProperties(unhurried),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    consumer.assign(
        consumer.listTopics().values().stream()
            .flatMap(List::stream)
            .filter(info -> info.topic().startsWith(settings.group("features")))
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
    return consumer;
  }
}

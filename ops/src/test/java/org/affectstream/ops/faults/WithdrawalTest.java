package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Someone who has been forgotten stays forgotten, and the others lose nothing. */
class WithdrawalTest {
  private static final String ANNA = "anna-withdraws";
  private static final long SECOND = Signal.RATE;

  private final Signal anna = Signal.of("h1", "s1", ANNA);
  private final Signal ben = Signal.of("h2", "s2", "ben");

  @TempDir Path folder;

  @Test
  void theyDoNotComeBackFromTheTopicsOrFromARunningProducer() throws IOException {
    try (SmallLab lab = new SmallLab(folder)) {
      lab.send(anna.seconds(0, 5));
      lab.send(ben.whole(5));
      lab.cluster.send(Topic.MARKERS, "h1", List.of(note("said something private")));
      lab.settle();
      Cli.ok(lab.cluster.command("archive", "forget", ANNA, "--yes", "--archive", lab.archive));
      lab.send(anna.seconds(5, 8));
      lab.settle();
      assertThat(lab.archived()).containsOnlyKeys("ben s2");

      lab.close();
      Folders.delete(lab.archive);
      lab.start();
      lab.send(
          new Signal(Signal.of("h1", "again", ANNA).session(), Times.micros(Instant.now()), 1)
              .whole(3));
      lab.settle();
      lab.close();

      assertThat(lab.archived())
          .isEqualTo(Map.of("ben s2", 5 * SECOND, ANNA + " again", 3 * SECOND));
      JsonNode records =
          Cli.ok("archive", "verify", "--json", "--archive", lab.archive).json().get("records");
      assertThat(records.get("markers").asInt()).isZero();
      assertThat(records.get("bands").asInt()).isEqualTo(4 + 2);
      try (Stream<Path> files = Files.list(lab.archive.resolve("_forgotten"))) {
        assertThat(Files.readString(files.findFirst().orElseThrow())).doesNotContain(ANNA);
      }
    }
  }

  @Test
  @Tag("long") // The broker looks for topics to compact only every 15 s.
  void everywhereClearsTheTopicsAndTheStateAndOthersGoOn() {
    try (SmallLab lab = new SmallLab(folder)) {
      SimulatedModel.activateOn(lab.cluster.settings());
      lab.send(anna.seconds(0, 40));
      lab.send(ben.seconds(0, 40));
      lab.settle();
      assertThat(topicsNaming(ANNA, lab.cluster.settings())).hasSizeGreaterThan(4);

      Object[] forget =
          lab.cluster.command(
              "archive", "forget", ANNA, "--everywhere", "--yes", "--archive", lab.archive);
      assertThat(Cli.ok(forget).out()).contains("the topics give no record", "holds nothing");
      assertThat(topicsNaming(ANNA, lab.cluster.settings())).isEmpty();

      lab.close();
      lab.start();
      lab.send(ben.seconds(40, 43));
      lab.settle();
      assertThat(lab.windows("s2")).containsExactly(39L, 40L, 41L);
      assertThat(lab.cluster.read(Topic.EMOTION))
          .extracting("status")
          .isNotEmpty()
          .isSubsetOf("OK", "UNFAMILIAR");
      assertThat(lab.archived()).isEqualTo(Map.of("ben s2", 43 * SECOND));
      assertThat(lab.warnings).noneMatch(warning -> warning.contains("MISSED"));
      Cli.ok(forget);
    }
  }

  @Test
  void everywhereTrimsNothingThatAStoppedStageStillNeeds() {
    try (SmallLab lab = new SmallLab(folder)) {
      lab.send(anna.whole(3));
      lab.settle();
      lab.close();
      lab.send(Signal.of("h1", "s3", ANNA).whole(3));
      lab.send(ben.whole(3));

      Cli forget =
          Cli.run(
              lab.cluster.command(
                  "archive", "forget", ANNA, "--everywhere", "--yes", "--archive", lab.archive));
      assertThat(forget.exit()).as(forget.err()).isEqualTo(1);
      assertThat(forget.out()).contains("LEFT on the topics", "features, classify, store");
      assertThat(lab.cluster.read(Topic.SAMPLES))
          .extracting(SampleChunk::getSession)
          .containsOnly("s2", "s3");
    }
  }

  private Marker note(String text) {
    return Marker.newBuilder()
        .setHeadset("h1")
        .setKind(MarkerKind.NOTE)
        .setTime(Times.instant(anna.startMicros()).plusSeconds(2))
        .setText(text)
        .build();
  }

  /** The topics, the stages' own included, in whose bytes the text occurs. */
  private static Set<String> topicsNaming(String text, ClientSettings settings) {
    Set<String> found = new TreeSet<>();
    try (KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(settings.consumerProperties(new Properties()))) {
      List<TopicPartition> partitions =
          consumer.listTopics().values().stream()
              .flatMap(List::stream)
              .filter(info -> info.topic().matches(settings.prefix() + "[.-].*"))
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value() != null
              && new String(record.value(), StandardCharsets.ISO_8859_1).contains(text)) {
            found.add(record.topic());
          }
        }
      }
    }
    return found;
  }
}

package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Assertions;

/**
 * All that a run has left, as text that keeps every bit.
 *
 * @param lines from a topic or a table of the archive to its events
 */
record Outcome(Map<String, List<String>> lines) {
  /** A changed event counts once as lost, and once as extra. */
  record Difference(long compared, long lost, long extra, List<String> examples) {}

  private static final List<Topic<?>> COMPARED =
      List.of(
          Topic.MARKERS,
          Topic.BANDS,
          Topic.FEATURES,
          Topic.EMOTION,
          Topic.VALENCE,
          Topic.DEAD_LETTERS);

  static Outcome of(ClientSettings settings, Path archive) {
    Map<String, List<String>> lines = new TreeMap<>();
    for (Topic<?> topic : COMPARED) {
      lines.put(
          "topic " + topic,
          new TestCluster(settings).read(topic).stream().map(Outcome::line).toList());
      lines.put("archive " + topic, archived(archive, topic));
    }
    lines.put("archive samples", archivedSamples(archive));
    return new Outcome(lines);
  }

  /** What the same traffic gives when nothing goes wrong. */
  static Outcome undisturbed(int ticks, Path data) throws InterruptedException {
    // No one waits for these results, and frequent commits would take most of the time.
    ClientSettings settings = TestCluster.shared().settings().with("commit.interval.ms", "500");
    SimulatedModel.activateOn(settings);
    try (Traffic traffic = new Traffic(settings, false)) {
      traffic.sendUpTo(ticks);
    }
    try (Pipeline pipeline =
        Pipeline.start(settings, Stages.all(settings, data, Feedback.NONE), Feedback.NONE)) {
      pipeline.awaitRunning(TestCluster.PATIENCE);
      assertThat(pipeline.drain(TestCluster.PATIENCE.multipliedBy(3))).isTrue();
    }
    Outcome outcome = of(settings, Stages.archive(data));
    assertThat(outcome.lines())
        .allSatisfy((name, events) -> assertThat(events).as(name).isNotEmpty());
    assertThat(outcome.lines().get("topic emotion"))
        .anyMatch(event -> event.contains("\"status\":\"OK\""));
    return outcome;
  }

  Difference from(Outcome expected) {
    Map<String, Integer> surplus = new TreeMap<>();
    lines.forEach(
        (name, events) ->
            events.forEach(event -> surplus.merge(name + " " + event, 1, Integer::sum)));
    expected.lines.forEach(
        (name, events) ->
            events.forEach(event -> surplus.merge(name + " " + event, -1, Integer::sum)));
    surplus.values().removeIf(count -> count == 0);
    return new Difference(
        expected.lines.values().stream().mapToLong(List::size).sum(),
        surplus.values().stream().mapToLong(count -> Math.max(0, -count)).sum(),
        surplus.values().stream().mapToLong(count -> Math.max(0, count)).sum(),
        surplus.entrySet().stream()
            .limit(5)
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .toList());
  }

  /** A letter's place and time differ from run to run; what it holds does not. */
  private static String line(SpecificRecord event) {
    return event instanceof DeadLetter letter
        ? letter.getStage()
            + " "
            + StandardCharsets.UTF_8.decode(letter.getKey().duplicate())
            + " "
            + StandardCharsets.UTF_8.decode(letter.getValue().duplicate())
        : EventJson.line(event);
  }

  private static <V extends SpecificRecord> List<String> archived(Path archive, Topic<V> topic) {
    List<String> lines = new ArrayList<>();
    new TopicFolder<>(archive, new EventTable<>(topic))
        .forEachFile(
            Assertions::fail,
            file -> file.read(file.allRows()).forEach(event -> lines.add(line(event))));
    return lines;
  }

  /** A checksum for each second of each session, which does not depend on how files were cut. */
  private static List<String> archivedSamples(Path archive) {
    Map<String, Long> sums = new HashMap<>();
    new TopicFolder<>(archive, SampleTable.INSTANCE)
        .forEachFile(
            Assertions::fail,
            file ->
                file.read(file.allRows())
                    .forEach(
                        chunk -> {
                          SampleBlock block = chunk.block();
                          for (int i = 0; i < block.length(); i++) {
                            long sample = block.firstSample() + i;
                            long hash = sample + 1;
                            for (int at = i; at < block.counts().length; at += block.length()) {
                              hash = hash * 1_000_003 + block.counts()[at];
                            }
                            sums.merge(
                                chunk.session().session()
                                    + " second "
                                    + (long) (sample / chunk.session().layout().rate()),
                                hash,
                                Long::sum);
                          }
                        }));
    return sums.entrySet().stream().map(String::valueOf).toList();
  }
}

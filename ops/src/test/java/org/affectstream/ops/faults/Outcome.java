package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.sink.Rolling;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.table.Table;
import org.affectstream.store.table.WindowKey;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Assertions;

/**
 * All that a run has left, as text that keeps every bit.
 *
 * @param lines from a topic or a table of the archive to its events
 */
record Outcome(Map<String, List<Line>> lines) {
  /**
   * One event.
   *
   * @param identity which window, chunk or letter it is, whatever its values
   */
  record Line(String session, String identity, String text) {}

  /** A changed event counts once as lost, and once as extra. */
  record Difference(long compared, long lost, long extra, List<String> examples) {}

  private static final String SAMPLES = "archive samples";
  private static final List<Topic<?>> COMPARED =
      List.of(
          Topic.MARKERS,
          Topic.BANDS,
          Topic.FEATURES,
          Topic.EMOTION,
          Topic.VALENCE,
          Topic.DEAD_LETTERS);

  static Outcome of(ClientSettings settings, Path archive) {
    Map<String, List<Line>> lines = new TreeMap<>(ofArchive(archive).lines());
    for (Topic<?> topic : COMPARED) {
      lines.put(
          "topic " + topic,
          new TestCluster(settings).read(topic).stream().map(Outcome::line).toList());
    }
    return new Outcome(lines);
  }

  static Outcome ofArchive(Path archive) {
    Map<String, List<Line>> lines = new TreeMap<>();
    for (Topic<?> topic : COMPARED) {
      lines.put("archive " + topic, archived(archive, new EventTable<>(topic), Outcome::line));
    }
    lines.put(SAMPLES, archived(archive, SampleTable.INSTANCE, Outcome::line));
    return new Outcome(lines);
  }

  /** What the same samples and markers give when nothing goes wrong, on topics of their own. */
  static Outcome undisturbed(ClientSettings struck, Path data) {
    // No one waits for these results, and frequent commits would take most of the time.
    ClientSettings settings =
        struck
            .withPrefix("undisturbed")
            .with("commit.interval.ms", "500")
            .with(Rolling.SECONDS, "30");
    Cluster.prepare(settings);
    SimulatedModel.activateOn(settings);
    Traffic.copy(struck, settings);
    try (Pipeline pipeline =
        Pipeline.start(settings, Stages.all(settings, data, Feedback.NONE), Feedback.NONE)) {
      pipeline.awaitRunning(TestCluster.PATIENCE);
      assertThat(pipeline.drain(TestCluster.PATIENCE.multipliedBy(5))).isTrue();
    }
    Outcome outcome = of(settings, Stages.archive(data));
    assertThat(outcome.lines())
        .allSatisfy((name, events) -> assertThat(events).as(name).isNotEmpty());
    assertThat(outcome.lines().get("topic emotion"))
        .anyMatch(event -> event.text().contains("\"smoothedLabel\":\""));
    return outcome;
  }

  /**
   * What is expected when the broker has lost records that were archived before a power cut. The
   * archive keeps them, and the results that they gave; only those may differ from this outcome.
   *
   * @param beforeCut the archive as the last cut found it
   * @param lost the samples and markers that the broker acknowledged and then lost
   */
  Outcome keeping(Outcome beforeCut, List<Line> lost) {
    Set<String> sessions = lost.stream().map(Line::session).collect(Collectors.toSet());
    Set<String> records = lost.stream().map(Line::identity).collect(Collectors.toSet());
    Map<String, List<Line>> expected = new TreeMap<>(lines);
    beforeCut.lines.forEach(
        (name, archived) -> {
          Map<String, Line> kept = new HashMap<>();
          for (Line line : archived) {
            boolean isResult = !name.equals(SAMPLES) && !line.session().isEmpty();
            if (isResult ? sessions.contains(line.session()) : records.contains(line.identity())) {
              kept.putIfAbsent(line.identity(), line);
            }
          }
          expected.put(
              name,
              Stream.concat(
                      kept.values().stream(),
                      lines.get(name).stream().filter(line -> !kept.containsKey(line.identity())))
                  .toList());
        });
    return new Outcome(expected);
  }

  /** The chunks that are neither in the archive's signal nor in one of its dead letters. */
  List<Line> unaccounted(List<Line> chunks) {
    Set<String> found =
        Stream.of(SAMPLES, "archive " + Topic.DEAD_LETTERS)
            .flatMap(name -> lines.get(name).stream())
            .map(Line::identity)
            .collect(Collectors.toSet());
    return chunks.stream().filter(chunk -> !found.contains(chunk.identity())).toList();
  }

  Difference from(Outcome expected) {
    Map<String, Integer> surplus = new TreeMap<>();
    lines.forEach(
        (name, events) ->
            events.forEach(event -> surplus.merge(name + " " + event.text(), 1, Integer::sum)));
    expected.lines.forEach(
        (name, events) ->
            events.forEach(event -> surplus.merge(name + " " + event.text(), -1, Integer::sum)));
    surplus.values().removeIf(count -> count == 0);
    return new Difference(
        expected.lines.values().stream().mapToLong(List::size).sum(),
        surplus.values().stream().mapToLong(count -> Math.max(0, -count)).sum(),
        surplus.values().stream().mapToLong(count -> Math.max(0, count)).sum(),
        surplus.entrySet().stream()
            .limit(12)
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .toList());
  }

  /** A record of the samples topic, as the archive or a dead letter would show it. */
  static Line ofSample(byte[] value) {
    String text = new String(value, StandardCharsets.UTF_8);
    if (text.startsWith(Traffic.GARBAGE)) {
      return new Line("", text, text);
    }
    try {
      SpecificDatumReader<SampleChunk> reader = new SpecificDatumReader<>(SampleChunk.class);
      // A zero and the schema's id come first.
      return line(
          Chunk.of(
              reader.read(
                  null, DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, null))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A letter's place and time differ from run to run; what it holds does not. */
  static Line line(SpecificRecord event) {
    if (event instanceof DeadLetter letter) {
      byte[] value = new byte[letter.getValue().remaining()];
      letter.getValue().duplicate().get(value);
      String held = ofSample(value).identity();
      return new Line("", held, letter.getStage() + " " + held + " " + letter.getReason());
    }
    String text = EventJson.line(event);
    if (event instanceof Marker) {
      return new Line("", text, text);
    }
    WindowKey window = WindowKey.of(event);
    return new Line(window.series().get(1), window.series() + " " + window.firstSample(), text);
  }

  static Line line(Chunk chunk) {
    SampleBlock block = chunk.block();
    String session = chunk.session().session();
    String text =
        String.valueOf(
            List.of(session, block.firstSample(), block.time(), Arrays.hashCode(block.counts())));
    return new Line(session, text, text);
  }

  private static <R> List<Line> archived(Path archive, Table<R> table, Function<R, Line> asLine) {
    List<Line> lines = new ArrayList<>();
    TopicFolder<R> folder = new TopicFolder<>(archive, table);
    folder.recover(Duration.ofHours(1));
    folder.forEachFile(
        Assertions::fail,
        file -> file.read(file.allRows()).forEach(record -> lines.add(asLine.apply(record))));
    return lines;
  }
}

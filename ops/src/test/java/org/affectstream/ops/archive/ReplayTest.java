package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.testing.TestModels;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ChunkCursor;
import org.affectstream.store.table.EventTable;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One session, in which a calibrated model took over from a plain one after 35 s. */
class ReplayTest {
  @TempDir static Path folder;
  private static TestCluster cluster;
  private static Path archive;
  private static List<EmotionEvent> live;

  @BeforeAll
  static void record() {
    cluster = TestCluster.shared();
    archive = folder.resolve("archive");
    Archives.add(folder.resolve("source"), SimulatedPeople.headsets(1, 1).get(0), 45);
    List<SampleChunk> chunks = new ArrayList<>();
    try (ChunkCursor cursor =
        Archive.open(folder.resolve("source")).sessions().get(0).chunks(Feedback.NONE)) {
      for (Chunk chunk = cursor.next(); chunk != null; chunk = cursor.next()) {
        chunks.add(Chunks.toChunk(chunk.session(), chunk.block(), chunk.last()));
      }
    }
    try (LivePipeline pipeline = new LivePipeline(cluster.settings(), folder.resolve("state"));
        ModelPublisher publisher = new ModelPublisher(cluster.settings())) {
      publisher.activate(TestModels.plain(), ActivationAction.ACTIVATED, "");
      cluster.send(Topic.SAMPLES, "sim-1", chunks.subList(0, 35 * 16));
      pipeline.drain();
      publisher.activate(TestModels.calibrated(), ActivationAction.ACTIVATED, "");
      cluster.send(Topic.SAMPLES, "sim-1", chunks.subList(35 * 16, chunks.size()));
      pipeline.archiveTo(archive);
    }
    live = cluster.read(Topic.EMOTION);
    assertThat(live.stream().map(EmotionEvent::getModel).distinct()).hasSize(2);
  }

  @Test
  void aRangeGivesTheLiveEventsAndLeavesNothingBehind() throws Exception {
    List<EmotionEvent> range = live.subList(30, 40);
    Cli replay =
        Cli.ok(
            cluster.command(
                "replay",
                "--archive",
                archive,
                "--from",
                range.get(0).getTime(),
                "--to",
                live.get(40).getTime(),
                "--speed",
                50,
                "--json"));

    assertThat(replay.out().lines())
        .containsExactlyElementsOf(range.stream().map(EventJson::line).toList());
    assertThat(cluster.read(Topic.EMOTION)).isEqualTo(live);
    try (Admin admin = Admin.create(cluster.settings().adminProperties())) {
      String replays = cluster.settings().prefix() + "-replay";
      await()
          .until(
              () ->
                  admin.listTopics().names().get().stream()
                      .noneMatch(topic -> topic.startsWith(replays)));
    }
  }

  @Test
  void aChangeInTheLastBitIsAnExactDifference() throws IOException {
    List<EmotionEvent> events = new ArrayList<>(live);
    events.set(40, nudged(live.get(40), Math::nextDown));
    events.remove(3);

    Cli replay = verify(withEmotions("changed", events), "--exact", "--json");

    assertThat(replay.exit()).as(replay.err()).isEqualTo(1);
    assertThat(replay.json().get("differences").asInt()).isEqualTo(2);
    assertThat(replay.err())
        .containsPattern("at sample 1536, model \\w+ is only in the replay")
        .containsPattern("at sample 20480, model \\w+ has other values in probabilities");
  }

  @Test
  void anArchiveOfAnotherReleaseAgreesWithinTheToleranceInTheFieldsThatItHas() throws IOException {
    List<EmotionEvent> events = new ArrayList<>();
    for (EmotionEvent event : live) {
      events.add(
          EmotionEvent.newBuilder(event)
              .clearSmoothedProbabilities()
              .clearSmoothedLabel()
              .clearEvidence()
              .build());
    }
    events.set(40, nudged(events.get(40), probability -> probability + 9e-10));

    Cli replay = verify(withEmotions("older", events));

    assertThat(replay.exit()).as(replay.err()).isZero();
    assertThat(replay.out())
        .contains("All " + 4 * live.size() + " events agree", "In 1 the numbers are up to 9e-10");
  }

  @Test
  void resultsStillToComeAreNoDifferences() throws IOException {
    List<EmotionEvent> events = new ArrayList<>(live.subList(0, 10));
    events.set(5, nudged(live.get(5), probability -> probability + 2e-9));

    Cli replay = verify(withEmotions("behind", events));

    assertThat(replay.exit()).as(replay.err()).isEqualTo(1);
    assertThat(replay.out())
        .contains("in 1 events", (live.size() - 10) + " results are not in the archive yet");
  }

  private static EmotionEvent nudged(EmotionEvent event, UnaryOperator<Double> change) {
    Map<String, Double> probabilities = new HashMap<>(event.getProbabilities());
    probabilities.compute("positive", (name, probability) -> change.apply(probability));
    return EmotionEvent.newBuilder(event).setProbabilities(probabilities).build();
  }

  /** A copy of the archive with these emotion events in place of its own. */
  private static Path withEmotions(String name, List<EmotionEvent> events) throws IOException {
    Path copy = folder.resolve(name);
    try (Stream<Path> files = Files.walk(archive)) {
      for (Path file : files.filter(path -> !path.getParent().endsWith("emotion")).toList()) {
        Files.copy(file, copy.resolve(archive.relativize(file)));
      }
    }
    Archives.add(copy, new EventTable<>(Topic.EMOTION), events);
    return copy;
  }

  private static Cli verify(Path archive, String... flags) {
    List<Object> arguments =
        new ArrayList<>(
            List.of("replay", "--archive", archive, "--participant", "sim-1", "--verify"));
    arguments.addAll(List.of(flags));
    return Cli.run(cluster.command(arguments.toArray()));
  }

  @Test
  void anotherModelCanBeAppliedThroughout() {
    TestCluster again =
        new TestCluster(cluster.settings().withPrefix(cluster.settings().prefix() + "again"));
    String model = TestModels.calibrated().id();
    Cli.ok(
        cluster.command(
            "replay",
            "--archive",
            archive,
            "--participant",
            "sim-1",
            "--model",
            model.substring(0, 6),
            "--into",
            again.settings().prefix()));

    List<EmotionEvent> replayed = again.read(Topic.EMOTION);
    assertThat(replayed).hasSameSizeAs(live).allMatch(event -> event.getModel().equals(model));
    // Live, this model came later, so its smoothing had fewer windows behind it.
    assertThat(replayed.subList(35, live.size()))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields(
            "smoothedProbabilities", "smoothedLabel")
        .isEqualTo(live.subList(35, live.size()));
    assertThat(again.read(Topic.MARKERS)).isEmpty();
    assertThat(
            Cli.refusal(
                cluster.command(
                    "replay",
                    "--archive",
                    archive,
                    "--participant",
                    "sim-1",
                    "--into",
                    cluster.settings().prefix())))
        .contains("is in use");
  }

  @Test
  void anotherJdkGivesTheSameBits() throws Exception {
    Optional<Path> other = otherJdk();
    assumeTrue(other.isPresent(), "no second JDK is installed beside this one");
    Path patient =
        Files.writeString(folder.resolve("patient.properties"), Cluster.TIMEOUT_SECONDS + "=120");
    ProcessBuilder builder =
        Cli.process(
            cluster.command(
                "replay",
                "--archive",
                archive,
                "--participant",
                "sim-1",
                "--verify",
                "--config",
                patient));
    builder.command().set(0, other.get().resolve("bin/java").toString());
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output).contains("All " + 4 * live.size() + " events are identical");
  }

  /** The newest JDK beside this one whose version differs, and that can run the project. */
  private static Optional<Path> otherJdk() throws IOException {
    Map<Integer, Path> found = new TreeMap<>(Comparator.reverseOrder());
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      for (Path home : homes.filter(path -> Files.exists(path.resolve("release"))).toList()) {
        Matcher version =
            Pattern.compile("JAVA_VERSION=\"(\\d+)")
                .matcher(Files.readString(home.resolve("release")));
        if (version.find() && Integer.parseInt(version.group(1)) >= 17) {
          found.put(Integer.valueOf(version.group(1)), home);
        }
      }
    }
    found.remove(Runtime.version().feature());
    return found.values().stream().findFirst();
  }
}

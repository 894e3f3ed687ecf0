package org.affectstream.ops.faults;

import static org.affectstream.ops.faults.Signal.CHUNKS_PER_SECOND;
import static org.affectstream.ops.faults.Signal.RATE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.ops.testing.Cli;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the stages make of producers that break the rules. All of them send to one pipeline. */
class FaultyProducersTest {
  private static final long CHUNK = RATE / CHUNKS_PER_SECOND;

  @TempDir static Path folder;
  private static SmallLab lab;
  private static Map<String, Long> archived;
  private static Map<String, List<SampleChunk>> refused;

  @BeforeAll
  static void send() {
    lab = new SmallLab(folder);
    List<SampleChunk> stray = Signal.of("a", "stray", "p").whole(10);
    stray.get(8).setFirstSample(1L << 31);
    lab.send(stray);

    List<SampleChunk> likeAGap = Signal.of("b", "like-a-gap", "p").whole(10);
    likeAGap.get(8).setFirstSample(600L * RATE);
    likeAGap.get(8).setTime(likeAGap.get(0).getTime().plusSeconds(600));
    lab.send(likeAGap);

    List<SampleChunk> swapped = Signal.of("c", "swapped", "p").whole(10);
    Collections.swap(swapped, 8, 9);
    lab.send(swapped);

    List<SampleChunk> wrapped = Signal.of("d", "wrapped", "p").seconds(0, 8);
    wrapped.forEach(chunk -> chunk.setFirstSample(chunk.getFirstSample() % (5 * RATE)));
    lab.send(wrapped);

    Signal altered = Signal.of("e", "altered", "p");
    List<SampleChunk> original = altered.seconds(0, 5);
    lab.send(original);
    lab.send(original);
    lab.send(altered.seconds(3, 4));

    Signal ended = Signal.of("f", "ended", "p");
    lab.send(ended.whole(5));
    lab.send(ended.seconds(5, 6));

    Signal yesterday = Signal.of("g", "reused", "anna");
    long earlier = yesterday.startMicros() - Duration.ofHours(27).toNanos() / 1000;
    lab.sendAsOf(Duration.ofHours(27), new Signal(yesterday.session(), earlier, 1).whole(6));
    lab.send(yesterday.whole(4));

    lab.send(Signal.of("h1", "shared", "anna").whole(5));
    lab.send(Signal.of("h2", "shared", "ben").whole(7));
    lab.send(Signal.of("i", "one", "anna").whole(5));
    lab.send(Signal.of("i", "other", "ben").whole(5));

    lab.settle();
    archived = lab.archived();
    refused = lab.refused().stream().collect(Collectors.groupingBy(SampleChunk::getSession));
  }

  @AfterAll
  static void close() {
    lab.close();
  }

  @Test
  void aStrayIndexCostsOnlyItsChunk() {
    assertThat(refusedFirstSamples("stray")).containsExactly(1L << 31);
    assertThat(archived.get("p stray")).isEqualTo(39 * CHUNK);
    assertThat(lab.windows("stray")).containsExactly(0L, 3L, 4L, 5L, 6L, 7L, 8L);
  }

  @Test
  void oneThatLooksLikeAGapCostsTheNextChunkToo() {
    assertThat(refusedFirstSamples("like-a-gap")).containsExactly(9 * CHUNK);
    assertThat(archived.get("p like-a-gap")).isEqualTo(39 * CHUNK);
    assertThat(lab.windows("like-a-gap")).containsExactly(0L, 3L, 4L, 5L, 6L, 7L, 8L);
  }

  @Test
  void ofTwoSwappedChunksTheLateOneIsADeadLetter() {
    assertThat(refusedFirstSamples("swapped")).containsExactly(8 * CHUNK);
    assertThat(archived.get("p swapped")).isEqualTo(39 * CHUNK);
  }

  @Test
  void whatFollowsAWrapIsInDeadLetters() {
    assertThat(refusedFirstSamples("wrapped")).hasSize(3 * CHUNKS_PER_SECOND);
    assertThat(archived.get("p wrapped")).isEqualTo(5L * RATE);
  }

  @Test
  void onlyAnExactRepeatLeavesNoTrace() {
    assertThat(refusedFirstSamples("altered")).hasSize(CHUNKS_PER_SECOND).startsWith(3L * RATE);
    assertThat(archived.get("p altered")).isEqualTo(5L * RATE);
  }

  @Test
  void chunksAfterTheLastAreRefusedByBothStages() {
    assertThat(refusedFirstSamples("ended")).hasSize(CHUNKS_PER_SECOND);
    assertThat(archived.get("p ended")).isEqualTo(5L * RATE);
  }

  @Test
  void anIdUsedAgainAfterADayIsANewSessionToBothStages() {
    assertThat(lab.windows("reused")).containsExactly(0L, 1L, 2L, 3L, 4L, 0L, 1L, 2L);
    assertThat(archived.get("anna reused")).isEqualTo(10L * RATE);
  }

  @Test
  void twoHeadsetsWithOneSessionIdAreKeptApart(@TempDir Path out) throws IOException {
    Path table = out.resolve("ben.csv");
    Object[] export = {"export", "--archive", lab.archive, "--session", "shared", "--out", table};
    assertThat(Cli.refusal(export)).contains("headsets h1 and h2", "--headset");

    Cli.ok(
        Stream.concat(Stream.of(export), Stream.of("--headset", "h2", "--events", "bands"))
            .toArray());
    assertThat(Files.readAllLines(table)).hasSize(1 + 6);
  }

  @Test
  void bothUsesOfAnIdReachABidsFolder(@TempDir Path out) throws IOException {
    Cli.ok("export", "--archive", lab.archive, "--session", "reused", "--bids", out);
    try (Stream<Path> files = Files.walk(out)) {
      assertThat(files.filter(file -> file.toString().endsWith(".bdf"))).hasSize(2);
    }
  }

  @Test
  void sharedIdsAreReportedAndNothingCountsAsStoredTwice() {
    assertThat(Cli.ok("archive", "verify", "--archive", lab.archive).err())
        .contains("headsets h1 and h2", "was begun again", "give each its own headset id");
  }

  @Test
  void allOfItReplaysAsItRan() {
    Cli replay =
        Cli.ok(
            lab.cluster.command(
                "replay", "--archive", lab.archive, "--from", "2020-01-01", "--verify"));
    assertThat(replay.out() + replay.err())
        .contains(" " + lab.cluster.read(Topic.BANDS).size() + " ");
  }

  private static List<Long> refusedFirstSamples(String session) {
    return refused.getOrDefault(session, List.of()).stream()
        .map(SampleChunk::getFirstSample)
        .toList();
  }
}

package org.affectstream.ops.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An upgrade in mid-recording. The release's {@code up} ended while two headsets played the same
 * file, and their producers spooled the rest. Both must get the results that the release gives for
 * that file without a break.
 *
 * <p>The folders are years old, so time in which {@code up} did not run must not end a session
 * whose chunks are waiting. Their topics were made to keep events for a century.
 */
class ReleasedDataFolderTest {
  /** Each headset is named after the state in which the release left its session. */
  private static final List<String> OPEN = List.of("calibrated", "calibrating");

  /** A streamed file has other ids than an offline run, and starts at the present. */
  private static final String[] OF_THE_RUN = {"headset", "session", "participant", "time"};

  @TempDir Path folder;

  @Test
  void sessionsGoOnAfterAnOrderlyStop() throws IOException {
    upgrade("stopped");
  }

  /** Here the state points into the samples topic, and the archive lags behind the topics. */
  @Test
  void sessionsGoOnAfterAKill() throws IOException {
    upgrade("killed");
  }

  private void upgrade(String part) throws IOException {
    Frozen.unpack(part, folder);
    List<JsonNode> emotions = Frozen.lines(folder.resolve("lda.jsonl"));
    List<JsonNode> bands = Frozen.lines(folder.resolve("bands.jsonl"));
    int windows;

    try (Program up = Program.start(up())) {
      TestCluster cluster = clusterOf(up.awaitReady());
      assertThat(of("calibrated", Frozen.tail(cluster, "emotion")))
          .hasSizeLessThan(emotions.size());
      assertThat(cluster.read(Topic.MARKERS)).anyMatch(note -> note.getText().equals("knock"));
      assertThat(cluster.read(Topic.DEAD_LETTERS)).hasSize(1);

      Frozen.sendSpool(folder.resolve("spool"), cluster);

      windows = of("ended", Frozen.tail(cluster, "bands")).size() + OPEN.size() * bands.size();
      cluster.await(Topic.BANDS, windows);
      cluster.await(Topic.EMOTION, windows);
      assertUnbroken(Frozen.tail(cluster, "bands"), bands);
      assertUnbroken(Frozen.tail(cluster, "emotion"), emotions);
      assertAnEndedSessionStaysEnded(cluster);
      up.stop();
    }

    Path archive = folder.resolve("data/archive");
    JsonNode records =
        Cli.ok("archive", "verify", "--archive", archive, "--json").json().get("records");
    for (String topic : List.of("bands", "features", "emotion", "valence")) {
      assertThat(records.get(topic).asInt()).as(topic).isEqualTo(windows);
    }
    List<JsonNode> sessions = Cli.ok("archive", "list", "--archive", archive, "--json").events();
    for (String headset : OPEN) {
      assertThat(of(headset, sessions)).hasSize(1);
      assertThat(of(headset, sessions).get(0).get("seconds").asDouble()).isEqualTo(60);
      assertThat(of(headset, sessions).get(0).get("gaps").asInt()).isZero();
    }
  }

  private ProcessBuilder up() {
    return Cli.process(
        "up",
        "--data=" + folder.resolve("data"),
        "--kafka-port=0",
        "--registry-port=0",
        "--web-port=0");
  }

  private static TestCluster clusterOf(String ready) {
    Matcher addresses = Pattern.compile("kafka (\\S+), registry (\\S+),").matcher(ready);
    assertThat(addresses.find()).as(ready).isTrue();
    return new TestCluster(
        ClientSettings.of(addresses.group(1), addresses.group(2), "affect", Map.of()));
  }

  private static void assertUnbroken(List<JsonNode> topic, List<JsonNode> released) {
    for (String headset : OPEN) {
      List<JsonNode> events = of(headset, topic);
      Frozen.assertAgree(events, released, OF_THE_RUN);
      assertThat(sinceFirst(events)).isEqualTo(sinceFirst(released));
    }
  }

  private static void assertAnEndedSessionStaysEnded(TestCluster cluster) {
    JsonNode first = of("ended", Frozen.tail(cluster, "samples")).get(0);
    List<ChannelInfo> channels =
        first.get("channels").findValuesAsText("site").stream()
            .map(site -> ChannelInfo.newBuilder().setLabel(site).setSite(site).build())
            .toList();
    SampleChunk late =
        SampleChunk.newBuilder()
            .setHeadset("ended")
            .setSession(first.get("session").asText())
            .setParticipant("ended")
            .setSimulated(true)
            .setRate(200)
            .setChannels(channels)
            .setFirstSample(1000)
            .setTime(Instant.parse(first.get("time").asText()).plusSeconds(5))
            .setLength(1)
            .setValues(Collections.nCopies(channels.size(), 1.0))
            .build();

    cluster.send(Topic.SAMPLES, "ended", List.of(late));

    assertThat(cluster.await(Topic.DEAD_LETTERS, 2).get(1).getReason()).contains("has ended");
  }

  private static List<Duration> sinceFirst(List<JsonNode> events) {
    List<Instant> times =
        events.stream().map(event -> Instant.parse(event.get("time").asText())).toList();
    return times.stream().map(time -> Duration.between(times.get(0), time)).toList();
  }

  private static List<JsonNode> of(String headset, List<JsonNode> events) {
    return events.stream().filter(event -> event.get("headset").asText().equals(headset)).toList();
  }
}

package org.affectstream.ops.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.archive.LivePipeline;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.Archive;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.session.ArchivedSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The real liblsl at both ends, with an independent peer in Python. All of it is on loopback. */
@ExtendWith(LoopbackOnly.class)
class LslTest {
  private static final List<String> METHOD =
      List.of(
          "--sites",
          "Fp1,Fp2,Fz,Cz,C3,C4,O1,O2",
          "--recipe",
          "band-power",
          "--recipe-option",
          "bank=classic",
          "--classifier",
          "lda");

  private static Object[] learning(Object... arguments) {
    return Stream.concat(Stream.of(arguments), METHOD.stream()).toArray();
  }

  private static double seconds(Instant time) {
    return Times.micros(time) / 1e6;
  }

  @Test
  void aRecordingGivesTheEventsOfPredictAndItsMarkersLabelTheArchive(@TempDir Path folder)
      throws Exception {
    Path floats = folder.resolve("floats.csv");
    Path model = folder.resolve("model.json");
    Path archive = folder.resolve("archive");
    JsonNode played;
    TestCluster cluster;
    try (Program peer =
        Running.peer(
            "play",
            Checkout.recording("eegmat/Subject03_1.edf"),
            Checkout.recording("eegmat/Subject03_2.edf"),
            floats)) {
      cluster = TestCluster.shared();
      Cli.ok(learning("train", otherPeople(folder), "--out", model));
      try (LivePipeline pipeline = new LivePipeline(cluster.settings(), folder.resolve("state"))) {
        Cli.ok(cluster.command("models", "publish", model, "--activate"));
        peer.awaitReady();
        try (Running produce =
            new Running(
                cluster.command(
                    "produce",
                    "lsl:eegmat",
                    "--participant",
                    "s03",
                    "--spool",
                    folder.resolve("spool"),
                    "--marker",
                    "0=baseline",
                    "--marker",
                    "1=rest",
                    "--marker",
                    "2=arithmetic"))) {
          played = Running.report(peer);
          cluster.await(
              Topic.SAMPLES,
              chunks -> chunks.stream().mapToInt(SampleChunk::getLength).sum() == 75_000);
          assertThat(produce.stop()).contains("eegmat: 75000 samples, 0 lost");
        }
        pipeline.archiveTo(archive);
      }
    }

    List<JsonNode> offline =
        Cli.ok("predict", floats, "--rate", 500, "--model", model, "--json").events();
    List<JsonNode> live =
        Cli.ok(cluster.command("tail", "emotion", "--from-start", "--idle-exit", 0, "--json"))
            .events();
    assertThat(offline)
        .filteredOn(event -> event.get("status").asText().equals("OK"))
        .hasSizeGreaterThan(100);
    assertThat(results(live)).isEqualTo(results(offline));
    assertTrialsInPlace(archive, played);
    Cli retrained =
        Cli.ok(
            learning(
                "retrain",
                "--archive",
                archive,
                "--no-publish",
                "--out",
                folder.resolve("again.json"),
                "--json"));
    assertThat(retrained.json().at("/data/trials").asInt()).isEqualTo(8);
    assertThat(retrained.json().at("/data/participants/0").asText()).isEqualTo("s03");
  }

  private static Path otherPeople(Path folder) throws IOException {
    StringBuilder table = new StringBuilder("file,participant,label,start,end\n");
    for (String person : List.of("00", "01", "02")) {
      Path rest = Checkout.recording("eegmat/Subject" + person + "_1.edf");
      table.append(
          rest + "," + person + ",baseline,0,30\n" + rest + "," + person + ",rest,30,90\n");
      table.append(
          Checkout.recording("eegmat/Subject" + person + "_2.edf")
              + ","
              + person
              + ",arithmetic,0,60\n");
    }
    return Files.writeString(folder.resolve("study.csv"), table);
  }

  /** All but the fields that say whose signal it is, and when. */
  private static List<JsonNode> results(List<JsonNode> events) {
    return events.stream()
        .<JsonNode>map(
            event ->
                event
                    .<ObjectNode>deepCopy()
                    .remove(List.of("headset", "session", "participant", "time")))
        .toList();
  }

  private static void assertTrialsInPlace(Path folder, JsonNode played) {
    Archive archive = Archive.open(folder, Feedback.NONE);
    ArchivedSession session = archive.sessions().get(0);
    List<MarkedTrial> trials = archive.timeline(session).trials();
    List<String> samples =
        played.get("markers").properties().stream().map(Map.Entry::getKey).toList();

    assertThat(seconds(session.start())).isCloseTo(played.get("start").asDouble(), within(0.01));
    assertThat(trials).hasSameSizeAs(samples);
    for (int t = 0; t < trials.size(); t++) {
      int code = played.get("markers").get(samples.get(t)).asInt();
      assertThat(trials.get(t).label())
          .isEqualTo(List.of("baseline", "rest", "arithmetic").get(code));
      assertThat(trials.get(t).firstSample() / 500.0)
          .isCloseTo(Long.parseLong(samples.get(t)) / 500.0, within(0.01));
    }
  }

  @Test
  void oddSendersGetNoFalseGapAndNoWrongTime(@TempDir Path folder) throws Exception {
    JsonNode senders;
    String said;
    TestCluster cluster = TestCluster.shared();
    try (Program peer = Running.peer("oddities")) {
      peer.awaitReady();
      assertThat(Cli.ok("devices", "--lsl").out())
          .containsPattern("lsl:twin +EEG +3 channels +250 Hz +float32 .* source id b");
      assertThat(Cli.refusal(cluster.command("produce", "lsl:twin", "--no-spool")))
          .contains("2 such streams", "source id 'a'");
      try (Running produce =
          new Running(cluster.command("produce", "lsl:all", "--simulated", "--spool", folder))) {
        senders = Running.report(peer);
        cluster.await(
            Topic.SAMPLES,
            chunks ->
                chunks.stream().mapToInt(SampleChunk::getLength).sum()
                    == senders.size() * 2000 + 4 - 100);
        said = produce.stop();
      }
    }

    Map<String, List<SampleChunk>> headsets =
        cluster.read(Topic.SAMPLES).stream()
            .filter(chunk -> chunk.getLength() > 0)
            .collect(Collectors.groupingBy(SampleChunk::getHeadset));
    assertThat(headsets).as(said).hasSize(senders.size());
    headsets.forEach((id, chunks) -> assertInPlace(id, chunks, senders.get(id)));
    assertThat(headsets.get("int16").get(0).getChannels())
        .extracting(channel -> channel.getSite() + " " + channel.getScale())
        .containsExactly("Fp1 1.0", "Fp2 1000.0");
    assertThat(said)
        .contains(
            "lossy: 1900 samples, 100 lost",
            "returns: streaming again",
            "unix: its stamps are in Unix time",
            "2 channels without sites");
  }

  /** Every sample has its own value and time, in one session. */
  private static void assertInPlace(String id, List<SampleChunk> chunks, JsonNode sender) {
    assertThat(chunks.stream().map(SampleChunk::getSession).distinct()).as(id).hasSize(1);
    long away = sender.path("away").asLong();
    long number = 0;
    for (SampleChunk chunk : chunks) {
      number += id.equals("lossy") && number == 1100 ? 100 : 0;
      long index = number + (number >= 1000 ? away : 0);
      assertThat(chunk.getFirstSample()).as(id).isCloseTo(index, within(index == number ? 0L : 1L));
      assertThat(seconds(chunk.getTime()) - sender.get("start").asDouble())
          .as(id)
          .isCloseTo(index / sender.get("rate").asDouble(), within(0.01));
      for (int i = 0; i < chunk.getLength(); i++) {
        assertThat(chunk.getValues().get(i)).as(id).isEqualTo((double) (number++ % 100));
      }
    }
  }

  @Test
  void aRigsRowsNameStreamsAndTheirChannels(@TempDir Path folder) throws Exception {
    TestCluster cluster = TestCluster.shared();
    Path rig =
        Files.writeString(
            folder.resolve("rig.csv"),
            "id,port,participant,channels,sites\nleft,lsl:load-0,p1,1-2,F3 F4\nright,lsl:load-1,p2,O2,\nabsent,lsl:nobody,,,\n");
    List<SampleChunk> chunks;
    try (Program peer = Running.peer("load", 2, 1)) {
      peer.awaitReady();
      try (Running produce =
          new Running(cluster.command("produce", "--rig", rig, "--simulated", "--no-spool"))) {
        chunks =
            cluster.await(
                Topic.SAMPLES, all -> all.stream().mapToInt(SampleChunk::getLength).sum() == 500);
        produce.awaitSaid("absent: cannot open lsl:nobody");
        produce.stop();
      }
    }

    assertThat(
            chunks.stream()
                .map(
                    chunk ->
                        chunk.getHeadset()
                            + " "
                            + chunk.getParticipant()
                            + " "
                            + Site.join(Chunks.sessionOf(chunk).layout().sites()))
                .distinct())
        .containsExactlyInAnyOrder("left p1 F3,F4", "right p2 O2");
  }

  @Test
  void anIndependentInletAndOscParserReadWhatIsForwarded(@TempDir Path folder) throws Exception {
    Program.assumeInstalled("oscdump");
    TestCluster cluster = TestCluster.shared();
    Instant time = Instant.ofEpochSecond(Instant.now().getEpochSecond() - 60, 250_000_000);
    JsonNode streams;
    String osc;
    try (Program oscdump = Program.start(Program.command("oscdump", "-L", 9000));
        Running forward = new Running(cluster.command("forward", "lsl", "osc:127.0.0.1:9000"))) {
      forward.awaitSaid("Forwarding");
      Results.SMOOTHED.sendTo(cluster, time.minusSeconds(1));
      try (Program inlet = Running.peer("listen", 3, 3)) {
        inlet.awaitReady();
        Results.SMOOTHED.sendTo(cluster, time);
        Results.RAW.sendTo(cluster, time.plusSeconds(1));
        Results.NONE.sendTo(cluster, time.plusSeconds(2));
        streams = Running.report(inlet);
      }
      Results.sendRoomTo(cluster, time);
      await().atMost(TestCluster.PATIENCE).until(() -> oscdump.out().contains("share/happy"));
      assertThat(forward.stop()).contains("Forwarded 13 results");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> oscdump.out().split("bands/alpha/mean", -1).length == 5);
      osc = oscdump.out();
    }

    assertStream(
        streams.get("%s/seat 1*/valence/mood".formatted(cluster.settings().prefix())),
        time,
        "0.25 0.5",
        "0.5 0.5",
        "nan nan");
    assertStream(
        streams.get("%s/seat 1*/emotion/mood".formatted(cluster.settings().prefix())),
        time,
        "0.625 0.375",
        "0.75 0.25",
        "nan nan");
    JsonNode bands = streams.get("%s/seat 1*/bands".formatted(cluster.settings().prefix()));
    assertStream(bands, time, "15.0 10.0 20.0", "15.0 10.0 20.0", "10.0 10.0 nan");
    assertThat(bands.get("xml").asText())
        .contains(
            "<type>BandPower</type>",
            "<label>alpha/Fp2</label>",
            "<unit>microvolts^2</unit>",
            "<simulated>true</simulated>");
    String stream = " /" + cluster.settings().prefix() + "/seat%201%2A/";
    assertThat(oscAt(osc, time, stream))
        .contains(
            "valence/mood/value f 0.250000",
            "valence/mood/raw f 0.500000",
            "emotion/mood/happy f 0.625000",
            "emotion/mood/about/label s \"happy\"",
            "valence/mood/about/evidence s \"NOT_SHOWN\"",
            "bands/alpha/Fp2 f 20.000000");
    assertThat(
            oscAt(osc, time, " /" + cluster.settings().prefix() + "/studio/simulated-room/mood/"))
        .contains(
            "valence f 0.250000", "low f -0.500000", "usable f 3.000000", "share/happy f 0.750000");
    assertThat(oscAt(osc, time.plusSeconds(2), stream))
        .contains("valence/mood/about/status s \"LEAD_OFF\"")
        .filteredOn(message -> message.contains(" f "))
        .containsExactly("bands/alpha/mean f 10.000000", "bands/alpha/Fp1 f 10.000000");
  }

  private static void assertStream(JsonNode stream, Instant first, String... samples) {
    assertThat(stream.get("values")).extracting(JsonNode::asText).containsExactly(samples);
    for (int i = 0; i < samples.length; i++) {
      assertThat(stream.get("times").get(i).asDouble())
          .isCloseTo(seconds(first) + i, within(0.005));
    }
  }

  /** oscdump starts each line with the time tag: seconds since 1900 and their fraction, in hex. */
  private static List<String> oscAt(String dump, Instant quarterPast, String stream) {
    String start =
        Long.toHexString(quarterPast.getEpochSecond() + 2_208_988_800L) + ".40000000" + stream;
    return dump.lines()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .toList();
  }

  @Test
  void withoutLiblslTheWayToInstallItIsGiven(@TempDir Path folder) {
    ProcessBuilder command = Cli.process("produce", "lsl:Muse");
    command.environment().put("AFFECT_LSL_LIBRARY", folder.toString());
    try (Program produce = Program.start(command)) {
      assertThat(produce.awaitExit()).isEqualTo(2);
      assertThat(produce.err()).contains("liblsl is not there", "conda install");
    }
  }
}

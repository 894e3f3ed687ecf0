package org.affectstream.ops.cli.headsets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.Wire;
import org.affectstream.ops.broker.LocalCluster;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProduceTest {
  @TempDir Path folder;

  private Object[] produce(TestCluster cluster, Object... arguments) {
    return cluster.command(
        Stream.concat(
                Stream.of("produce", "--spool", folder.resolve("spool")), Stream.of(arguments))
            .toArray());
  }

  static int unusedPort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  static void assertWholeSession(List<SampleChunk> session) {
    long next = 0;
    for (SampleChunk chunk : session) {
      assertThat(chunk.getFirstSample()).isEqualTo(next);
      next += chunk.getLength();
    }
    assertThat(session.stream().map(SampleChunk::getLast).toList().indexOf(true))
        .isEqualTo(session.size() - 1);
  }

  private static Collection<List<SampleChunk>> sessions(List<SampleChunk> chunks) {
    return chunks.stream()
        .collect(
            Collectors.groupingBy(SampleChunk::getSession, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  @Test
  void simulatedHeadsetsSendJustThoseSecondsAndTheirTrials() {
    TestCluster cluster = TestCluster.shared();

    Cli run =
        Cli.ok(
            produce(
                cluster,
                "simulate",
                "--headsets",
                2,
                "--fast-baseline",
                "--seconds",
                7,
                "--speed",
                "max",
                "--chunk",
                256,
                "--loosen",
                "sim-2:O1@36"));

    List<SampleChunk> chunks = cluster.read(Topic.SAMPLES);
    assertThat(run.err()).contains("74 s of simulated signal");
    assertThat(sessions(chunks))
        .hasSize(2)
        .allSatisfy(ProduceTest::assertWholeSession)
        .allMatch(session -> session.size() == 2 * 37 + 1);
    assertThat(
            chunks.stream()
                .filter(chunk -> chunk.getLeadOff().contains(true))
                .map(chunk -> chunk.getHeadset() + "@" + chunk.getFirstSample()))
        .containsExactly("sim-2@18432", "sim-2@18688");
    assertThat(cluster.read(Topic.MARKERS))
        .hasSize(6)
        .allMatch(marker -> marker.getKind() == MarkerKind.TRIAL);
  }

  @Test
  void aRealRecordingKeepsItsCountsItsDateAndItsAnnotations() {
    Path file = Checkout.recording("eegmmidb/S001R06.edf");
    TestCluster cluster = TestCluster.shared();

    Cli.ok(
        produce(
            cluster,
            file,
            "--participant",
            "p1",
            "--speed",
            "max",
            "--seconds",
            20,
            "--channels",
            "C3,C4"));

    List<SampleChunk> chunks = cluster.read(Topic.SAMPLES);
    assertWholeSession(chunks);
    try (Recording recording =
        Recordings.source(file, ReadOptions.NONE.withChannels(List.of("C3", "C4")))
            .open(Feedback.NONE)) {
      assertThat(Chunks.blockOf(chunks.get(0)).counts())
          .isEqualTo(recording.next().slice(0, 10, recording.info().layout()).counts());
      assertThat(chunks.get(0).getTime()).isEqualTo(recording.info().start());
    }
    assertThat(chunks.get(0).getHeadset() + " " + chunks.get(0).getParticipant())
        .isEqualTo("S001R06 p1");
    assertThat(cluster.read(Topic.MARKERS))
        .extracting(Marker::getText)
        .hasSize(5)
        .startsWith("T0", "T2");
  }

  @Test
  void capturedBytesPlayAsARecording() throws IOException {
    Path file =
        Files.write(
            folder.resolve("bytes.bin"),
            Wire.join(
                IntStream.range(0, 300)
                    .filter(n -> n != 100)
                    .mapToObj(n -> Wire.CYTON.sample(n, new int[8]))
                    .toList()));
    TestCluster cluster = TestCluster.shared();

    Cli run =
        Cli.ok(
            produce(
                cluster,
                "capture:" + file,
                "--protocol",
                "cyton",
                "--montage",
                "Fp1,-,-,-,-,-,-,O2",
                "--speed",
                "max",
                "--chunk",
                1000));

    assertThat(run.err()).contains("1 samples are missing");
    assertThat(cluster.read(Topic.SAMPLES))
        .extracting(
            chunk ->
                chunk.getFirstSample() + "+" + chunk.getLength() + "x" + chunk.getChannels().size())
        .containsExactly("0+100x2", "101+199x2", "300+0x2");
    assertThat(Cli.refusal("produce", "capture:" + file, "--protocol", "hackeeg"))
        .contains(file.toString(), "no hackeeg frames");
  }

  @Test
  void aRunningProducerStartsANewSessionWhenAskedAndEndsItOnCtrlC() throws Exception {
    TestCluster cluster = TestCluster.shared();
    Path log = folder.resolve("log");
    Process producer =
        Cli.process(produce(cluster, "simulate", "--participant", "first"))
            .redirectError(log.toFile())
            .start();
    try {
      cluster.await(Topic.SAMPLES, 1);
      Cli.ok(cluster.command("mark", "--new-session", "--participant", "second"));
      cluster.await(Topic.SAMPLES, chunks -> sessions(chunks).size() == 2);
      producer.destroy();

      assertThat(producer.waitFor()).as(Files.readString(log)).isZero();
    } finally {
      producer.destroyForcibly();
    }
    assertThat(sessions(cluster.read(Topic.SAMPLES)))
        .allSatisfy(ProduceTest::assertWholeSession)
        .extracting(session -> session.get(0).getParticipant())
        .containsExactly("first", "second");
  }

  @Test
  void whatAKilledProducerSpooledWhileTheRegistryWasAwayIsSentByTheNext() throws Exception {
    TestCluster cluster = TestCluster.shared();
    Path log = folder.resolve("log");
    Process producer =
        Cli.process(
                "produce",
                "simulate",
                "--fast-baseline",
                "--wait-for-broker",
                "--spool",
                folder.resolve("spool"),
                "--kafka",
                cluster.settings().kafka(),
                "--prefix",
                cluster.settings().prefix(),
                "--registry",
                "http://127.0.0.1:" + unusedPort())
            .redirectError(log.toFile())
            .start();
    try {
      Awaitility.await().atMost(TestCluster.PATIENCE).until(() -> spooledBytes() > 600_000);
    } finally {
      producer.destroyForcibly().waitFor();
    }
    assertThat(cluster.read(Topic.SAMPLES)).isEmpty();

    Cli.ok(produce(cluster, "--send-spool"));

    assertThat(cluster.read(Topic.SAMPLES))
        .hasSizeGreaterThan(400)
        .satisfies(chunks -> assertWholeSession(List.copyOf(chunks)));
    assertThat(spooledBytes()).isZero();
  }

  @Test
  @Tag("long")
  void aBrokerThatGoesAwayAndComesBackGetsEverySample() throws Exception {
    int kafkaPort = unusedPort();
    int registryPort = unusedPort();
    CompletableFuture<Cli> run;
    try (LocalCluster before =
        LocalCluster.start(folder.resolve("data"), kafkaPort, registryPort)) {
      TestCluster cluster = new TestCluster(before.settings());
      Cluster.prepare(cluster.settings());
      run =
          CompletableFuture.supplyAsync(
              () -> Cli.ok(produce(cluster, "simulate", "--headsets", 4, "--seconds", 30)));
      cluster.await(Topic.SAMPLES, 100);
    }
    long spooled = spooledBytes();
    Awaitility.await().atMost(TestCluster.PATIENCE).until(() -> spooledBytes() > spooled + 800_000);
    try (LocalCluster after = LocalCluster.start(folder.resolve("data"), kafkaPort, registryPort)) {
      assertThat(run.get().err()).contains("is away", "is back");

      assertThat(
              sessions(
                  new TestCluster(after.settings())
                      .read(Topic.SAMPLES).stream().distinct().toList()))
          .hasSize(4)
          .allSatisfy(ProduceTest::assertWholeSession)
          .allMatch(session -> session.size() == 30 * 16 + 1);
    }
  }

  @Test
  void anUnreachableBrokerOrDeviceIsNamed() throws IOException {
    String nowhere = "127.0.0.1:" + unusedPort();
    TestCluster cluster = TestCluster.shared();

    assertThat(Cli.refusal("produce", "simulate", "--kafka", nowhere))
        .contains("cannot reach a Kafka broker at " + nowhere);
    assertThat(Cli.refusal(produce(cluster, "tcp:" + nowhere)))
        .contains("cannot open tcp:" + nowhere);
    assertThat(Cli.refusal(produce(cluster, "serial:" + folder.resolve("absent"))))
        .contains("no such port");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--seconds 1 | give a SOURCE",
        "absent.edf | absent.edf",
        "simulate --speed 0 | --speed must be",
        "simulate --headsets 0 | --headsets must be",
        "simulate --headset * | stands for all",
        "simulate --gain 8 | --gain does not apply to the simulator",
        "simulate --loosen T7 | no channel is at T7",
        "simulate simulate | cannot play together",
        "tcp:nowhere | tcp:HOST:PORT",
        "serial:x --protocol muse | the protocols are",
        "serial:x --baud 115200 --rate 500 | 115200 baud carries at most 426 samples a second",
        "serial:x --protocol cyton --rate 500 | at most 349 samples a second",
        "serial:x --protocol cyton --gain 3 | has no gain 3",
        "serial:x --protocol daisy --montage Fp1,Fp2 | has 16 channels"
      })
  void wrongUsageIsRefusedBeforeAnythingIsOpened(String arguments, String message) {
    assertThat(Cli.refusal((Object[]) ("produce " + arguments).split(" "))).contains(message);
  }

  private long spooledBytes() throws IOException {
    try (Stream<Path> files = Files.walk(Files.createDirectories(folder.resolve("spool")))) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}

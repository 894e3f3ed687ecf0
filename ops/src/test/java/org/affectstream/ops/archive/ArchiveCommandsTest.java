package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that need no broker. */
class ArchiveCommandsTest {
  private static final String ODD_ID = "../../up and.. out";
  private static final Instant START = Instant.parse("2031-05-04T09:30:00Z");
  private static final double MICROVOLTS_PER_STEP = 0.02235;
  private static final int LENGTH = 2500;
  private static final SessionInfo SESSION =
      new SessionInfo(
          "=cmd|calc",
          ODD_ID,
          "../p 1",
          true,
          new Layout(
              250,
              Stream.of("Fp1", "O2")
                  .map(
                      site ->
                          new Channel(
                              site, Site.of(site), MICROVOLTS_PER_STEP, 0, -8_388_608, 8_388_607))
                  .toList()));

  @TempDir Path folder;
  private Path archive;
  private final int[] counts = new Random(1).ints(2 * LENGTH, -3_000_000, 3_000_000).toArray();

  @BeforeEach
  void record() {
    archive = folder.resolve("archive");
    Archives.add(
        archive,
        SampleTable.INSTANCE,
        List.of(
            new Chunk(
                SESSION, SampleBlock.ofCounts(0, Times.micros(START), LENGTH, counts), true)));
    Archives.add(
        archive,
        new EventTable<>(Topic.MARKERS),
        List.of(
            marker(MarkerKind.TRIAL, 2000).setDuration(3.0).setLabel("happy").build(),
            marker(MarkerKind.NOTE, 7004).setText("=SUM(A1)").build()));
  }

  @Test
  void listGivesALineASession() {
    JsonNode session = Cli.ok("archive", "list", "--archive", archive, "--json").json();

    assertThat(
            Stream.of("session", "headset", "participant", "start", "seconds", "gaps", "trials")
                .map(field -> session.get(field).asText()))
        .containsExactly(ODD_ID, "=cmd|calc", "../p 1", "2031-05-04T09:30:00Z", "10.0", "0", "1");
    assertThat(Cli.ok("archive", "list", "--archive", archive).out())
        .hasLineCount(2)
        .contains("0:00:10", "simulated");
    assertThat(
            Cli.ok("archive", "list", "--archive", archive, "--from", "2031-05-04T11:31+02:00")
                .out())
        .isEmpty();
  }

  @Test
  void mneReadsAnExportBack() throws Exception {
    Path python = Path.of("/usr/bin/python3");
    assumeTrue(Files.exists(python), "Python with MNE is not installed");
    Path bdf = folder.resolve("s.bdf");
    Cli.ok("export", "--archive", archive, "--session", ODD_ID, "--out", bdf);
    Process process =
        new ProcessBuilder(
                python.toString(),
                Checkout.root().resolve("ops/src/test/python/read_export.py").toString(),
                bdf.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    JsonNode read = Json.MAPPER.readTree(process.getInputStream());
    assumeTrue(process.waitFor() != 77, "Python with MNE is not installed");

    assertThat(read.get("markers").toString())
        .isEqualTo("[[500,3.0,\"happy\"],[1751,0.0,\"=SUM(A1)\"]]");
    assertThat(read.get("microvolts")).hasSize(counts.length);
    for (int i = 0; i < counts.length; i++) {
      assertThat(read.get("microvolts").get(i).asDouble())
          .isCloseTo(counts[i] * MICROVOLTS_PER_STEP, within(MICROVOLTS_PER_STEP));
    }
  }

  @Test
  void precisionThatEdfCannotHoldIsReported() {
    assertThat(Cli.ok("export", "--archive", archive, "--out", folder.resolve("s.edf")).err())
        .contains("warning", "16");
  }

  @Test
  void cellsDoNotRunAsFormulas() throws IOException {
    EmotionEvent event =
        new EmotionEvent(
            SESSION.headset(),
            ODD_ID,
            "p",
            0L,
            500,
            250.0,
            START,
            true,
            "m",
            "emotion",
            "OK",
            "",
            null,
            List.of("HUM", "BLINK"),
            "@sad",
            Map.of("@sad", 1 - 1e-9, "+glad", 1e-9));
    Archives.add(archive, new EventTable<>(Topic.EMOTION), List.of(event));
    Path table = folder.resolve("events.csv");

    Cli.ok(
        "export", "--archive", archive, "--session", "../", "--events", "emotion", "--out", table);
    assertThat(Files.readAllLines(table).get(0))
        .contains("flags,label,probabilities.+glad,probabilities.@sad");
    assertThat(Files.readAllLines(table).get(1))
        .startsWith("\"'=cmd|calc\",")
        .contains(",HUM BLINK,'@sad,0.0000000010,0.999999999");
    Cli.ok("export", "--archive", archive, "--events", "markers", "--out", table);
    assertThat(Files.readAllLines(table).get(2)).contains(",1751,").contains(",'=SUM(A1)");

    Cli.ok("export", "--archive", archive, "--bids", folder.resolve("bids"));
    try (Stream<Path> files = Files.walk(folder.resolve("bids/derivatives/affectstream"))) {
      List<String> results =
          Files.readAllLines(
              files
                  .filter(file -> file.toString().endsWith("_desc-emotion_events.tsv"))
                  .findFirst()
                  .orElseThrow());
      assertThat(results.get(0)).startsWith("onset\tduration\tsimulated\tmodel\t");
      assertThat(results.get(1))
          .startsWith("0\t2\ttrue\tm\t")
          .contains("\t'@sad\t0.0000000010\t0.999999999");
    }
  }

  @Test
  void anExportComesBackAsTheSameStudy() throws IOException {
    Archives.add(
        archive,
        new EventTable<>(Topic.MARKERS),
        List.of(
            marker(MarkerKind.TRIAL, 0).setDuration(2.0).setLabel("baseline").build(),
            marker(MarkerKind.TRIAL, 7500)
                .setDuration(2.0)
                .setLabel("so \"sad\"")
                .setValence(-0.5)
                .setRatings(Map.of("arousal", 7.0))
                .setRatingScale(9)
                .build()));
    Path bids = folder.resolve("bids");
    Path table = folder.resolve("study.csv");
    Cli.ok(
        "export",
        "--archive",
        archive,
        "--bids",
        bids,
        "--task",
        "Short films",
        "--reference",
        "left mastoid");
    assertThat(Cli.ok("import", "bids", bids, "--label", "trial_type", "--out", table).err())
        .doesNotContain("warning");

    List<Trial> rows = StudyTable.read(table, ReadOptions.NONE, "label", Feedback.NONE).rows();
    assertThat(rows)
        .extracting(Trial::participant, Trial::label, Trial::start, Trial::end, Trial::valence)
        .containsExactly(
            tuple("../p 1", "baseline", 0.0, 2.0, null),
            tuple("../p 1", "happy", 2.0, 5.0, null),
            tuple("../p 1", "so \"sad\"", 7.5, 9.5, -0.5));
    assertThat(table).content().contains(",arousal_rating\n").endsWith(",-0.5,0.5\n");
    String signal = rows.get(0).source().name();
    assertThat(signal).endsWith("_ses-01_task-Shortfilms_eeg.bdf");
    assertThat(Path.of(signal.replace(".bdf", ".json")))
        .content()
        .contains("Short films", "left mastoid");
    assertThat(Cli.refusal("export", "--archive", archive, "--bids", bids, "--task", "../"))
        .contains("the task must have");
  }

  @Test
  void oddIdsStayInsideTheFolders() throws IOException {
    Cli.ok("export", "--archive", archive, "--bids", folder.resolve("bids"));

    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("archive", "bids");
    try (Stream<Path> files = Files.walk(folder.resolve("bids"))) {
      assertThat(files.map(Path::toString))
          .filteredOn(name -> name.endsWith("_eeg.bdf"))
          .hasSize(1);
    }
  }

  @Test
  void forgettingNeedsAYes() throws Exception {
    Process process = Cli.process("archive", "forget", "../p 1", "--archive", archive).start();
    process.getOutputStream().close();
    assertThat(process.waitFor()).isEqualTo(2);
    assertThat(Archive.open(archive).sessions()).hasSize(1);

    assertThat(Cli.ok("archive", "forget", "../p 1", "--archive", archive, "--yes").out())
        .contains("sessions 1", "markers 2", "retention");
    assertThat(
            Cli.ok("archive", "verify", "--archive", archive, "--json").json().get("files").asInt())
        .isZero();
  }

  @Test
  void verifyNamesADamagedFile() throws IOException {
    Path foreign =
        Files.writeString(archive.resolve("samples/notes.parquet"), "not Parquet at all");
    Cli verify = Cli.run("archive", "verify", "--archive", archive);

    assertThat(verify.exit()).isEqualTo(1);
    assertThat(verify.err()).contains(foreign + ": is damaged");
    assertThat(Cli.ok("archive", "list", "--archive", archive).out()).contains(ODD_ID);
  }

  @Test
  void badInputIsRefusedByName() {
    assertThat(Cli.refusal("archive", "list", "--archive", folder.resolve("none")))
        .contains("no such archive");
    assertThat(Cli.refusal("archive", "list", "--archive", folder))
        .contains("did you mean " + archive);
    assertThat(Cli.refusal("archive", "list", "--archive", archive, "--from", "noon"))
        .contains("--from must be a time");
    assertThat(Cli.refusal("archive", "forget", "nobody", "--archive", archive, "--yes"))
        .contains("has nothing of 'nobody'");
    assertThat(
            Cli.refusal(
                "export", "--archive", archive, "--session", "x", "--out", folder.resolve("s.bdf")))
        .contains("no session 'x'");
    assertThat(Cli.refusal("export", "--archive", archive, "--out", folder.resolve("s.wav")))
        .contains(".bdf");
    assertThat(
            Cli.refusal(
                "export",
                "--archive",
                archive,
                "--events",
                "bands",
                "--out",
                folder.resolve("s.csv")))
        .contains("nothing of bands");
    assertThat(Cli.refusal("replay", "--archive", archive)).contains("--session");
    assertThat(Cli.refusal("replay", "--archive", archive, "--session", ODD_ID, "--speed", "0"))
        .contains("--speed");
    assertThat(Cli.refusal("retrain", "--archive", archive, "--no-publish"))
        .contains("only one class");
    assertThat(Cli.refusal("retrain", "--archive", archive, "--no-publish", "--trim", 5))
        .contains("--trim leaves nothing");
    assertThat(folder.toFile().list()).containsExactly("archive");
  }

  private static Marker.Builder marker(MarkerKind kind, long millis) {
    return Marker.newBuilder().setHeadset("*").setKind(kind).setTime(START.plusMillis(millis));
  }
}

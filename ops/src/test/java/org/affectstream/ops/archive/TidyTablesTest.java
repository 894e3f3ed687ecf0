package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.analysis.table.Column;
import org.affectstream.analysis.table.TidyTable;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.OnnxReference;
import org.affectstream.core.testing.PlantedStudy;
import org.affectstream.ops.testing.AnalystPython;
import org.affectstream.ops.testing.Cli;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tables of predictions, features and events, as pandas and scikit-learn find them. */
class TidyTablesTest {
  @TempDir static Path shared;
  private static Path archive;

  @TempDir Path folder;

  @BeforeAll
  static void record() {
    archive = Archives.of(OnnxReference.study(3), shared.resolve("archive"));
  }

  @Test
  void scikitLearnReproducesTheScoresFromThePredictions() throws IOException {
    Path study = Checkout.recording("eegmat/study.csv");
    Path csv = folder.resolve("real.csv");
    Path parquet = folder.resolve("three.parquet");
    Path three =
        Archives.of(
            new PlantedStudy().people(3).classes("a", "b", "c").trials(2, 6).randomLabels().build(),
            folder.resolve("three"));
    List<JsonNode> ours =
        List.of(
            Cli.ok(
                    "evaluate",
                    study,
                    "--recipe",
                    "band-power",
                    "--sites",
                    "Fp1,Fp2,C3,O1",
                    "--no-temper",
                    "--predictions",
                    csv,
                    "--json")
                .json(),
            Cli.ok(
                    "evaluate",
                    "--archive",
                    three,
                    "--recipe",
                    "band-power",
                    "--predictions",
                    parquet,
                    "--json")
                .json());

    List<JsonNode> theirs =
        new Cli(
                0,
                AnalystPython.run(folder, "ops/src/test/python/check_predictions.py", csv, parquet),
                "")
            .events();

    for (int i = 0; i < ours.size(); i++) {
      for (String score : List.of("balancedAccuracy", "auc", "logLoss", "brier")) {
        assertThat(theirs.get(i).get(score).asDouble())
            .as(score)
            .isCloseTo(ours.get(i).get(score).asDouble(), within(1e-8));
      }
      assertThat(theirs.get(i).get("confusion")).isEqualTo(ours.get(i).get("confusion"));
    }
    assertThat(Files.readAllLines(csv).get(0))
        .isEqualTo("participant,trial,file,seconds,fold,truth,predicted,arithmetic,rest");
    assertThat(theirs.get(1).get("columns").toString())
        .endsWith("\"a\",\"b\",\"c\",\"simulated\"]");
  }

  @Test
  void aModelsFeaturesAreThoseOfItsRecipeAndAreNamedByBandAndSite() {
    Path model = folder.resolve("bands.model");
    ModelFile.write(model, OnnxReference.featureModel());

    Cli ofRecipe =
        Cli.ok(
            "features",
            "--archive",
            archive,
            "--recipe",
            "band-power",
            "--recipe-option",
            "bank=8-13",
            "--sites",
            "C3,C4,O2");

    assertThat(ofRecipe.err()).doesNotContain("leak");
    assertThat(Cli.ok("features", "--archive", archive, "--model", model).out())
        .isEqualTo(ofRecipe.out());
    List<String[]> rows = ofRecipe.out().lines().map(line -> line.split(",", -1)).toList();
    assertThat(String.join(",", rows.get(0)))
        .isEqualTo(
            "participant,trial,file,seconds,simulated,truth,8-13 Hz C3,8-13 Hz C4,8-13 Hz O2");
    assertThat(rows).hasSize(1 + 3 * 6 * 3);
    Map<String, Double> atC3 =
        rows.stream()
            .skip(1)
            .collect(
                Collectors.groupingBy(
                    row -> row[5], Collectors.averagingDouble(row -> Double.parseDouble(row[6]))));
    assertThat(atC3.get("positive") - atC3.get("negative")).isGreaterThan(1);
  }

  @Test
  void ratingsAreNumbersInBothTables() throws IOException {
    Path rated =
        Archives.of(
            new PlantedStudy().people(3).classes("-1.5", "2", "4,25").trials(2, 4).build(),
            folder.resolve("rated"));
    Path features = folder.resolve("features.parquet");
    Path predictions = folder.resolve("predictions.csv");

    Cli.ok(
        "features", "--archive", rated, "--recipe", "band-power", "--regress", "--out", features);
    JsonNode ours =
        Cli.ok(
                "evaluate",
                "--archive",
                rated,
                "--recipe",
                "band-power",
                "--regress",
                "--predictions",
                predictions,
                "--json")
            .json();

    JsonNode read =
        Json.MAPPER.readTree(
            AnalystPython.run(folder, "ops/src/test/python/read_table.py", features));
    assertThat(read.get("types").get("truth").asText()).isEqualTo("double");
    assertThat(read.get("values").get("truth").get(0).asDouble()).isEqualTo(-1.5);
    assertThat(Files.readAllLines(predictions))
        .hasSize(1 + ours.get("windows").asInt())
        .startsWith("participant,trial,file,seconds,fold,truth,predicted,simulated");
  }

  @Test
  void featuresFittedOnLabelsComeWithAWarning() {
    assertThat(Cli.ok("features", "--archive", archive, "--recipe", "fbcsp").err())
        .contains("warning", "leak into your own cross-validation");
  }

  @Test
  void badRequestsAreRefusedAndWriteNothing() {
    Path table = folder.resolve("table.csv");
    assertThat(Cli.refusal("features", "--archive", archive, "--out", table))
        .contains("needs --recipe NAME or --model FILE");
    assertThat(
            Cli.refusal(
                "features",
                "--archive",
                archive,
                "--recipe",
                "tangent",
                "--out",
                folder.resolve("t.xlsx")))
        .contains("t.xlsx", ".csv or .parquet");
    assertThat(
            Cli.refusal(
                "features",
                "--archive",
                archive,
                "--recipe",
                "tangent",
                "--sites",
                "T7,C3",
                "--out",
                table))
        .contains("T7");
    assertThat(
            Cli.refusal(
                "features", "--archive", archive, "--recipe", "tangent", "--select", "mi:4"))
        .contains("--select acts after the features");
    assertThat(Cli.refusal("features", "--archive", archive, "--model", table, "--window", 4))
        .contains("cannot go with --window");
    assertThat(
            Cli.refusal(
                "evaluate", "--archive", archive, "--predictions", table, "--report", table))
        .contains("two outputs");
    assertThat(Cli.refusal("evaluate", "--archive", archive, "--out", table))
        .contains("--predictions");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theEventsOfManySessionsGoIntoOneFileWithTheirTrials() throws IOException {
    Path lab = Archives.of(OnnxReference.study(3), folder.resolve("lab"));
    List<ArchivedSession> sessions =
        Archive.open(lab, Feedback.NONE).sessions().stream()
            .sorted(Comparator.comparing(session -> session.info().participant()))
            .toList();
    for (ArchivedSession session : sessions.subList(0, 2)) {
      MarkedTrial trial = Archive.open(lab, Feedback.NONE).timeline(session).trials().get(2);
      Archives.add(
          lab,
          new EventTable<>(Topic.EMOTION),
          List.of(
              emotion(session, trial.firstSample() - 1, Map.of()),
              emotion(session, trial.firstSample(), Map.of("=glad", 1e-30, "sad", 1.0))));
    }
    Path csv = folder.resolve("all.csv");
    Path parquet = folder.resolve("all.PARQUET");

    assertThat(Cli.ok("export", "--archive", lab, "--events", "--out", csv).err())
        .contains("nothing of emotion for " + sessions.get(2), "rows: 4");
    Cli.ok("export", "--archive", lab, "--events", "--out", parquet);

    assertThat(Files.readAllLines(csv).get(0))
        .endsWith(",probabilities.=glad,probabilities.sad,seconds,trial,truth");
    assertThat(Files.readAllLines(csv).get(2))
        .contains(",'=1+1,", ",1.0E-30,1.0,")
        .endsWith(",positive");
    JsonNode read =
        Json.MAPPER.readTree(
            AnalystPython.run(folder, "ops/src/test/python/read_table.py", parquet));
    assertThat(
            Stream.of(
                    "participant",
                    "firstSample",
                    "time",
                    "simulated",
                    "baselineSecondsLeft",
                    "seconds")
                .map(name -> read.get("types").get(name).asText()))
        .containsExactly("string", "int64", "timestamp[us, tz=UTC]", "bool", "int64", "double");
    JsonNode values = read.get("values");
    assertThat(values.get("participant"))
        .extracting(JsonNode::asText)
        .containsExactlyInAnyOrder("p1", "p1", "p2", "p2");
    assertThat(values.get("truth").toString()).isEqualTo("[null,\"positive\",null,\"positive\"]");
    assertThat(values.get("probabilities.=glad").toString())
        .isEqualTo("[null,1.0E-30,null,1.0E-30]");
    assertThat(values.get("detail").get(0).asText()).isEqualTo("=1+1");
  }

  @Test
  void aTableThatFailsHalfWayLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("table.parquet"), "old");
    TidyTable failing =
        new TidyTable(
            List.of(Column.text("truth"), Column.number("truth")),
            out -> {
              out.accept(List.of("a", 1.0));
              throw new InputException("damaged");
            });

    assertThatThrownBy(() -> failing.write(file)).hasMessage("damaged");

    assertThat(failing.columns()).extracting(Column::name).containsExactly("truth", "truth.1");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  private static EmotionEvent emotion(
      ArchivedSession session, long firstSample, Map<String, Double> probabilities) {
    SessionInfo info = session.info();
    return new EmotionEvent(
        info.headset(),
        info.session(),
        info.participant(),
        firstSample,
        500,
        info.layout().rate(),
        session.start(),
        true,
        "m",
        "emotion",
        "OK",
        "=1+1",
        null,
        List.of(),
        null,
        probabilities);
  }
}

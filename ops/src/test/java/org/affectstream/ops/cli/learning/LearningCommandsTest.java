package org.affectstream.ops.cli.learning;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearningCommandsTest {
  @TempDir static Path folder;
  private static Path table;

  @BeforeAll
  static void writeStudies() throws IOException {
    table = write("a", new PlantedStudy().people(3));
    write("b", new PlantedStudy().people(2).seed(2));
  }

  @Test
  void evaluateShowsScoresBesideChanceAndWritesItsReport() {
    Path report = folder.resolve("report.html");

    String text = Cli.ok("evaluate", table, "--permutations", 9, "--report", report).out();

    assertThat(text)
        .contains(
            "chance 0.500",
            "over 3 participants",
            "0 of 9 shuffles",
            "Sensitivity",
            "True \\ predicted",
            "a-p3");
    assertThat(report).content().contains("<svg");
  }

  @Test
  void flagsReachTheMethod() {
    JsonNode result =
        Cli.ok(
                "evaluate",
                table,
                "--json",
                "--cv",
                "pooled",
                "--folds",
                3,
                "--window",
                1,
                "--hop",
                0.5,
                "--sites",
                "c3,C4",
                "--no-calibrate",
                "--recipe-option",
                "bank=alpha",
                "--classifier",
                "knn",
                "--classifier-option",
                "k=3",
                "--select",
                "mi:1",
                "--seed",
                7)
            .json();

    assertThat(result.get("crossPerson").asBoolean()).isFalse();
    assertThat(result.get("folds").asInt()).isEqualTo(3);
    assertThat(result.get("windows").asInt()).isEqualTo(3 * 6 * 7);
    assertThat(result.get("measuring").toString())
        .contains("\"bank\":\"alpha\"", "[\"C3\",\"C4\"]", "\"calibrated\":false");
    assertThat(result.get("learning").toString()).contains("\"k\":3", "\"keep\":1", "\"seed\":7");
  }

  @Test
  void tuningAndCleaningAreShown() {
    assertThat(Cli.ok("evaluate", table, "--tune", "--clean", "ica").out())
        .containsPattern("Cleaning +ica")
        .containsPattern("Chosen +form=");
  }

  @Test
  void anotherStudyCanBeTheTest() {
    JsonNode result = Cli.ok("evaluate", table, "--test", folder.resolve("b.csv"), "--json").json();

    assertThat(result.get("cv").asText()).isEqualTo("test");
    assertThat(result.get("crossPerson").asBoolean()).isTrue();
    assertThat(result.get("balancedAccuracy").asDouble()).isGreaterThan(0.8);
  }

  @Test
  void theNetworkKeepsItsOwnPredictorAndTakesItsFlags() {
    Path file = folder.resolve("network.json");

    JsonNode trained =
        Cli.ok(
                "train",
                table,
                "--recipe",
                "fghanet",
                "--epochs",
                1,
                "--name",
                "mood",
                "--out",
                file,
                "--json")
            .json();

    assertThat(trained.get("name").asText()).isEqualTo("mood");
    assertThat(ModelFile.read(file).content().fitted().inputs().scaler()).isNull();
    assertThat(file).content().contains("\"epochs\":1,", trained.get("id").asText());
  }

  @Test
  void compareWarnsOfItsWinnerAndSaysWhatItSkipped() {
    String text =
        Cli.ok(
                "compare",
                table,
                "--recipes",
                "fbcsp,asp,band-power",
                "--classifiers",
                "lda,naive-bayes")
            .out();

    assertThat(text)
        .contains("optimistic", "Not scored", "shorter --window")
        .containsPattern("band-power +naive-bayes +[01]\\.\\d{3}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--recipe magic | the recipes are fbcsp",
        "--classifier magic | the classifiers are lda",
        "--sites Xy9 | the sites are Fpz",
        "--sites C3,O1 | no channel is at O1",
        "--sites C3,c3 | twice",
        "--recipe-option magic=1 | components=4",
        "--select best | mi:COUNT",
        "--window 11 | --window must be",
        "--window 9 | shorter --window",
        "--hop 0 | --hop must be",
        "--folds 1 | 2 or more",
        "--folds 4 | too few for 4 folds",
        "--permutations -1 | from 0 to",
        "--cv magic | magic",
        "--target mood | mood",
        "--participant nobody | the participants are a-p1",
        "--epochs 3 | only to --recipe fghanet",
        "--recipe fghanet --tune | need a --classifier",
        "--report no/such/folder.html | there is no folder"
      })
  void badFlagsAreRefusedByName(String flags, String message) {
    Object[] arguments =
        Stream.concat(Stream.of("evaluate", table), Arrays.stream(flags.split(" ", -1))).toArray();

    assertThat(Cli.refusal(arguments)).contains(message);
  }

  @Test
  void aFailedTrainingWritesNothingAndNeverOverItsInput() {
    Path file = folder.resolve("never.json");

    assertThat(Cli.refusal("train", table, "--window", 9, "--out", file))
        .contains("no usable window");
    assertThat(Cli.refusal("train", table, "--name", "a/b", "--out", file))
        .contains("a model's name");
    assertThat(Cli.refusal("train", table, "--out", table)).contains("would be overwritten");
    assertThat(file).doesNotExist();
  }

  private static Path write(String name, PlantedStudy planted) throws IOException {
    List<Site> sites = Site.listOf("Fp1", "Fp2", "C3", "C4");
    List<String> rows = new ArrayList<>(List.of("file,participant,label,rate"));
    for (Trial row : planted.sites(sites).trials(3, 4).build().rows()) {
      Window signal = PlantedStudy.signalOf(row);
      List<String> lines = new ArrayList<>(List.of(Site.join(sites)));
      for (int i = 0; i < signal.length(); i++) {
        int sample = i;
        lines.add(
            signal.traces().stream()
                .map(trace -> String.valueOf((float) trace.microvolts()[sample]))
                .collect(Collectors.joining(",")));
      }
      String file = name + rows.size() + ".csv";
      Files.write(folder.resolve(file), lines);
      rows.add(String.join(",", file, name + "-" + row.participant(), row.label(), "128"));
    }
    return Files.write(folder.resolve(name + ".csv"), rows);
  }
}

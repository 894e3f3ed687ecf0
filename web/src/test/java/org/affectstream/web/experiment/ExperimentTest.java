package org.affectstream.web.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentTest {
  private static final String OWN =
      "\"folder\": \"images\", \"norms\": \"norms.csv\", \"trialsPerClass\": 1";

  @TempDir private Path folder;

  @Test
  void theDefaultIsThePublishedProcedure() {
    Experiment experiment = Experiment.withPlaceholders();
    assertThat(experiment.procedure())
        .isEqualTo(new Procedure(45, 5, 5, 5, 15, 5, List.of("valence")));
    assertThat(experiment.trials(1)).hasSize(26).filteredOn(Stimulus::positive).hasSize(13);
  }

  @Test
  void theSeedDecidesTheOrderButNotTheStimuli() {
    Experiment experiment = Experiment.withPlaceholders();
    assertThat(experiment.trials(7))
        .isEqualTo(experiment.trials(7))
        .isNotEqualTo(experiment.trials(8))
        .hasSameElementsAs(experiment.trials(8));
    assertThat(experiment.orderSeedFor(List.of("p1")))
        .isNotEqualTo(experiment.orderSeedFor(List.of("p2")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",Theme,Category,Valence_mean,Valence_SD\nI1,Dog 1,Animal,6.28,1\nI2,Wall 1,Object,4,1\nI3,Fire 2 ,Scene,1.32,1\nI4,Absent,Scene,6,1\n",
        "\ufeffNorms of 2026\r\n\r\nFILE;Valence\r\ndog\u00a01.JPG;6,28\r\nWall 1.jpg;4,0\r\nmore\\Fire 2.webm;1,32\r\n"
      })
  void thePolarRangesArePickedFromATableAsPeopleSaveIt(String table) throws IOException {
    touch("images/Dog 1.jpg", "images/Wall 1.jpg", "images/more/Fire 2.webm");
    Files.writeString(folder.resolve("norms.csv"), table);

    assertThat(read("{" + OWN + "}").trials(1))
        .extracting(
            stimulus ->
                stimulus.file().getFileName()
                    + (stimulus.positive() ? " positive" : " negative")
                    + " "
                    + stimulus.norm())
        .containsExactlyInAnyOrder("Dog 1.jpg positive 6.28", "Fire 2.webm negative 1.32");
  }

  @Test
  void nothingOutsideTheFolderIsAStimulus() throws IOException {
    touch("images/sad.png", "outside.png");
    Files.createSymbolicLink(folder.resolve("images/link.png"), folder.resolve("outside.png"));
    Files.writeString(
        folder.resolve("norms.csv"),
        "file,valence\nsad,2\n../outside.png,6\nlink.png,6\n"
            + folder.resolve("outside.png")
            + ",6\n");

    assertThatThrownBy(() -> read("{" + OWN + "}"))
        .hasMessageContaining("only 0 rows of norms.csv have a valence from 5.28 to 6.28");
  }

  @Test
  void aFileThatBecomesALinkIsNotServed() throws IOException {
    touch("images/sad.png", "images/glad.png", "outside.png");
    Files.writeString(folder.resolve("norms.csv"), "file,valence\nsad,2\nglad,6\n");
    Experiment experiment = read("{" + OWN + "}");
    Stimulus first = experiment.trials(1).get(0);

    Files.delete(first.file());
    Files.createSymbolicLink(first.file(), folder.resolve("outside.png"));

    assertThatThrownBy(() -> experiment.open(experiment.stepOf(first)))
        .hasMessageContaining("no longer in the stimulus folder");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"scale": 7}                 | scale must be 5 or 9, got 7
          {"scale": 5.5}               | scale: has the wrong kind of value
          {"scale": null}              | scale: has the wrong kind of value
          {"scale": 5, "scale": 9}     | gives a setting twice
          {"stimulusSecs": 5}          | there is no setting 'stimulusSecs'; the settings are baselineSeconds,
          {"stimulusSeconds": -1}      | stimulusSeconds must be from 0.1 to 3600
          {"ratings": ["dominance"]}   | must list valence, arousal or both
          {"negative": [3, 2]}         | negative: a range must run from low to high
          {"negative": [1, 6]}         | must lie below positive
          {"folder": "images"}         | folder and norms go together
          {"folder": "x", "norms": "y"}| there is no folder
          {"version": 2, "new": true}  | from a newer affectstream
          {"folder": "C:\\Users\\me"}    | line 1: a backslash starts an escape
          {"folder": "a\\new", "norms": "n"} | folder: a backslash starts an escape
          {"folder": "C:/x", "norms": "n"} | 'C:/x' is a Windows path
          {“scale”: 9}                 | line 1: has curly quotes
          {"folder": “images”}         | line 1: has curly quotes
          {"instructions": [null]}     | instructions: has the wrong kind of value
          {"questionnaire": {"questions": ["a"]}} | the question 'a' needs 2 to 11 options
          {"questionnaire": {"questions": []}} | 1 to 100 questions
          {"questionnaire": {"cutoff": 1, "options": ["a", "b"], "questions": ["q"]}} | no setting 'cutoff'
          [1]                          | must hold one JSON object
          {"scale":                    | line 1: is not valid JSON
          """)
  void aBadFileIsRefusedWithItsNameAndTheCause(String json, String cause) {
    assertThatThrownBy(() -> read(json))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("experiment.json: ", cause);
  }

  @Test
  void aWorkbookIsNamedAsOne() throws IOException {
    touch("images/sad.png");
    Files.write(folder.resolve("norms.csv"), new byte[] {'P', 'K', 3, 4, 20, 0});

    assertThatThrownBy(() -> read("{" + OWN + "}")).hasMessageContainingAll("Excel", "as CSV");
    assertThatThrownBy(() -> Experiment.read(folder.resolve("norms.csv")))
        .hasMessageContainingAll("Excel", "must be JSON");
  }

  @Test
  void rowsAndFilesThatDoNotMeetAreListed() throws IOException {
    touch("a/images/sad.png", "a/images/glad.png", "a/images/more/extra.png");
    Files.writeString(folder.resolve("norms.csv"), "file,valence\nsad,2\nglad,6\nabsent,6\n");

    NormsTable.Norms norms = read("{" + OWN.replace("images", "a\\\\images") + "}").norms();

    assertThat(norms.rowsWithoutFile()).containsExactly("absent");
    assertThat(norms.filesWithoutRow()).containsExactly("more/extra.png");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM"})
  void aQuestionnaireIsReadAndScoredInAnyEncoding(String charset) throws IOException {
    String json =
        """
        {"instructions": "Détendez-vous, “please”.",
         "questionnaire": {"options": ["never", "at times", "often"], "cutOff": 5, "questions": [
           "Tired?", {"text": "Rested?", "scores": [2, 1, 0]},
           {"text": "Epilepsy?", "options": ["no", "yes"], "scores": [0, 5]}]}}
        """;
    Experiment experiment =
        Experiment.read(Files.write(folder.resolve("experiment.json"), json.getBytes(charset)));
    Questionnaire questions = experiment.questionnaire();

    assertThat(experiment.instructions()).containsExactly("Détendez-vous, “please”.");
    assertThat(questions.score(List.of(2, 0, 0))).isEqualTo(4);
    assertThat(questions.score(List.of(0, 2, 1))).isEqualTo(5);
    assertThat(List.of(questions.excludes(4), questions.excludes(5))).containsExactly(false, true);
    assertThatThrownBy(() -> questions.score(List.of(0, 0, 2))).hasMessageContaining("answer 3");
  }

  /** The figures are those of SciPy's spearmanr and NumPy's mean and std(ddof=1). */
  @Test
  void agreementMatchesSciPy() {
    double[] norms = {1.3, 1.6, 1.8, 4.0, 4.2, 4.5};
    double[] ratings = {2, 1, 2, 4, 5, 3};

    Agreement agreement =
        Agreement.of(
            IntStream.range(0, 6)
                .mapToObj(i -> new Agreement.Pair("s", norms[i], ratings[i]))
                .toList());

    assertThat(agreement.spearman()).isCloseTo(0.7247137945655605, within(1e-12));
    assertThat(agreement.bias()).isCloseTo(-0.06666666666666672, within(1e-12));
    assertThat(agreement.high())
        .isCloseTo(-0.06666666666666672 + 1.96 * 0.866410218468519, within(1e-12));
  }

  @Test
  void ratingsThatNeverVaryHaveNoCorrelation() {
    assertThat(
            Agreement.of(
                    Stream.of(1.0, 2.0, 4.0).map(norm -> new Agreement.Pair("s", norm, 3)).toList())
                .spearman())
        .isNull();
    assertThat(Agreement.of(List.of()).bias()).isNull();
  }

  private Experiment read(String json) throws IOException {
    return Experiment.read(Files.writeString(folder.resolve("experiment.json"), json));
  }

  private void touch(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.createFile(folder.resolve(name));
    }
  }
}

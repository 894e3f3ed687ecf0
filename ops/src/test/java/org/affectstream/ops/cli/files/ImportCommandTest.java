package org.affectstream.ops.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PythonScript;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each importer, from files that SciPy wrote in the dataset's layout through to a score. */
class ImportCommandTest {
  @TempDir static Path root;

  @BeforeAll
  static void writeDatasets() throws Exception {
    PythonScript.run("ops/src/test/python/write_datasets.py", "scipy, mne", root);
  }

  @Test
  void seedOrdersPeopleAndTrialsByNumberAndRecordingsByDate() {
    Study study = imported("seed", "Fp1,Fp2,Cz");
    assertThat(study.participants()).containsExactly("s02", "s10");
    assertThat(study.trials()).hasSize(45);
    Trial tenth = study.trials().get(9);
    assertThat(List.of(tenth.id(), tenth.label())).containsExactly("r1c10", "positive");
    assertThat(tenth.source().name()).contains("2_20140404.mat");
    assertThat(firstValue(tenth, 62)).isEqualTo(10);
  }

  @Test
  void seedIvTakesItsLabelsFromTheFolder() {
    Study study = imported("seed-iv", "Fp1,Fp2,Cz");
    assertThat(study.classes()).containsExactly("fear", "happy", "neutral", "sad");
    assertThat(study.trials()).hasSize(72);
    assertThat(study.trials().get(0).label()).isEqualTo("sad");
    assertThat(study.trials().get(24).label()).isEqualTo("fear");
    assertThat(study.trials().get(24).valence()).isEqualTo(-1);
  }

  @Test
  void seedVReadsNeuroscanFilesAndLeavesOutTheSecondCopy() {
    Study study = imported("seed-v", "Fp1,Fp2,Cz");
    assertThat(study.trials())
        .extracting(Trial::label)
        .containsExactly("happy", "fear", "happy", "fear");
    assertThat(study.trials().get(1).start()).isEqualTo(132);
    assertThat(firstValue(study.trials().get(3), 62)).isCloseTo(1, within(1e-6));

    Cli shown = Cli.ok("inspect", root.resolve("seed-v/EEG_raw/1_1_20180411.cnt"), "--json");
    assertThat(shown.json().get("markers").toString())
        .isEqualTo("[{\"sample\":50,\"text\":\"9\",\"seconds\":0}]");
    assertThat(shown.out() + shown.err()).doesNotContain("Jane");
    assertThat(Cli.ok("inspect", root.resolve("seed-v/EEG_raw/7_1_20180411.cnt")).err())
        .contains("32 bits", "--bits");
  }

  @Test
  void deapHasBaselinesAndCountsARatingOfFiveAsLow() {
    Study study = imported("deap", "Fp1,Fp2,Cz");
    assertThat(study.trials().subList(0, 4))
        .extracting(Trial::label)
        .containsExactly("positive", "negative", "positive", "negative");
    assertThat(study.baselinesOf("s01")).hasSize(8).allMatch(baseline -> baseline.end() == 3);
    assertThat(firstValue(study.trials().get(2), 32)).isEqualTo(3);
    Study arousal =
        StudyTable.read(root.resolve("deap.csv"), ReadOptions.NONE, "arousal", Feedback.NONE);
    assertThat(arousal.trials().subList(0, 4))
        .extracting(Trial::label)
        .containsExactly("low", "high", "high", "low");
    assertThat(arousal.trials()).allMatch(trial -> trial.valence() == null);
  }

  @Test
  void dreamerReadsSamplesByChannelsFromNestedCells() {
    Study study = imported("dreamer", "AF3,AF4,O1");
    assertThat(study.trials().subList(0, 3))
        .extracting(Trial::label)
        .containsExactly("positive", "negative", "positive");
    assertThat(study.baselinesOf("s02")).hasSize(6);
    assertThat(firstValue(study.trials().get(4), 14)).isEqualTo(4005);
  }

  @Test
  void featuresAndPicklesAreRefusedWithTheRightFolder() {
    assertThat(refusal("seed", "seed/ExtractedFeatures")).contains("de_LDS1", "Preprocessed_EEG");
    assertThat(refusal("seed-v", "seed-v/EEG_DE_features")).contains("pickles", "EEG_raw");
    assertThat(refusal("deap", "deap/data_preprocessed_python"))
        .contains("pickles", "data_preprocessed_matlab");
    assertThat(refusal("seed", "seed-iv")).contains("label.mat", "seed-iv");
    assertThat(refusal("seed-iv", "seed")).contains("folder named 1, 2 or 3");
    assertThat(refusal("dreamer", "nowhere")).contains("no such folder");
    assertThat(refusal("amigos", "seed")).contains("seed, seed-iv, seed-v, deap, dreamer");
    assertThat(root.resolve("refused.csv")).doesNotExist();
  }

  @Test
  void aCutMatFileIsRefusedAtImport() throws IOException {
    Path folder = Files.createDirectories(root.resolve("cut"));
    Path source = root.resolve("seed/Preprocessed_EEG");
    Files.copy(source.resolve("label.mat"), folder.resolve("label.mat"));
    byte[] whole = Files.readAllBytes(source.resolve("2_20140404.mat"));
    Files.write(folder.resolve("2_20140404.mat"), Arrays.copyOf(whole, whole.length - 5000));
    assertThat(refusal("seed", "cut")).contains("2_20140404.mat", "cut short");
  }

  private static String refusal(String dataset, String folder) {
    return Cli.refusal(
        "import", dataset, root.resolve(folder), "--out", root.resolve("refused.csv"));
  }

  /** Imports the dataset, and checks that its planted classes can be told apart across people. */
  private static Study imported(String dataset, String sites) {
    Path table = root.resolve(dataset + ".csv");
    Cli.ok("import", dataset, root.resolve(dataset), "--out", table);
    JsonNode score = Cli.ok("evaluate", table, "--sites", sites, "--json").json();
    assertThat(score.get("balancedAccuracy").asDouble()).isGreaterThan(0.9);
    return StudyTable.read(table, ReadOptions.NONE, StudyTable.LABEL, Feedback.NONE);
  }

  private static double firstValue(Trial trial, int sites) {
    try (Recording recording = trial.source().open(Feedback.NONE)) {
      Layout layout = recording.info().layout();
      assertThat(layout.channels()).hasSize(sites);
      assertThat(layout.sites()).hasSize(sites);
      return layout.channels().get(0).microvolts(recording.next().stored(0, 0));
    }
  }
}

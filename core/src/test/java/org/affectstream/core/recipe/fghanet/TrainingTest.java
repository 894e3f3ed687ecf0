package org.affectstream.core.recipe.fghanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stages, early stopping, checkpoints and divergence, on a small network. */
class TrainingTest {
  private static final Measured DATA =
      Measured.of(new PlantedStudy().people(2).trials(3, 4).build());

  @TempDir Path folder;

  /** Thrown from a progress report, as a stand-in for Ctrl-C. */
  private static final class Interrupted extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Counts epochs, and interrupts after so many. */
  private static final class Watcher implements Feedback {
    final List<String> warnings = new ArrayList<>();
    final int interruptAfter;
    int epochs;

    Watcher(int interruptAfter) {
      this.interruptAfter = interruptAfter;
    }

    @Override
    public void warn(String message) {
      warnings.add(message);
    }

    @Override
    public void progress(String task, long done, long total) {
      if (done > 0 && ++epochs == interruptAfter) {
        throw new Interrupted();
      }
    }
  }

  private static FgHaNet small(Schedule schedule, Path checkpoint) {
    return new FgHaNet(3, BandRange.parse("6-14"), schedule, checkpoint);
  }

  private static Schedule epochs(Stages stages, int count) {
    return new Schedule(stages, count, true, LearningRates.QUICK, 0.05);
  }

  private static FgHaNetExtractor trained(Schedule schedule) {
    return (FgHaNetExtractor) DATA.fit(small(schedule, null)).extractor();
  }

  private static String json(FgHaNet recipe, Examples examples, long seed, Feedback feedback) {
    FitContext context = DATA.context(seed, feedback);
    Checkpoint everyEpoch = Checkpoint.of(recipe, examples, context, Duration.ZERO);
    return Json.line(new Trainer(recipe, examples, context, everyEpoch).train());
  }

  private static String json(Path checkpoint, Feedback feedback) {
    return json(small(epochs(Stages.ALL, 4), checkpoint), DATA.examples(), 0, feedback);
  }

  @Test
  void theSeedDecidesTheWeightsAndTheThreadCountDoesNot() throws Exception {
    FgHaNet manyShards = new FgHaNet(41, BandRange.parse("8-12"), epochs(Stages.ALL, 1), null);
    Set<String> results = new HashSet<>();
    for (int threads : new int[] {1, 5}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      try {
        results.add(pool.submit(() -> json(manyShards, DATA.examples(), 0, Feedback.NONE)).get());
      } finally {
        pool.shutdown();
      }
    }
    assertThat(results)
        .hasSize(1)
        .doesNotContain(json(manyShards, DATA.examples(), 1, Feedback.NONE));
  }

  @Test
  void frozenWeightsDoNotMoveAndTheOthersDo() {
    Filters afterFirst = trained(epochs(Stages.FIRST, 3)).body().first().filters();
    List<Branch> all = trained(epochs(Stages.ALL, 3)).body().branches();
    List<Branch> withoutSecond = trained(epochs(Stages.FIRST_AND_LAST, 3)).body().branches();
    double[][] atStart = BandPasses.taps(BandRange.parse("6-14").bands());

    assertThat(all.get(0).filters().temporal())
        .isEqualTo(afterFirst.temporal())
        .isNotEqualTo(atStart);
    assertThat(all.get(0).filters().spatial()).isNotEqualTo(afterFirst.spatial());
    assertThat(all.get(1).filters().temporal()).isNotEqualTo(atStart);
    assertThat(withoutSecond.get(1).filters().temporal()).isEqualTo(atStart);
  }

  @Test
  void theSecondStageLeavesTheFirstOnesWeightsAsTheyWere() {
    FgHaNet recipe = small(epochs(Stages.ALL, 3), null);
    FitContext context = DATA.context(0, Feedback.NONE);
    Checkpoint states = Checkpoint.of(recipe, DATA.examples(), context, Duration.ZERO);
    new Trainer(recipe, DATA.examples(), context, states).train();

    assertThat(Json.line(states.stage(1).orElseThrow().kept().body()))
        .isEqualTo(Json.line(trained(epochs(Stages.FIRST, 3)).body()));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1+3,1 3", "1+2+3,1 2 3"})
  void onlyTheStagesAskedForRun(String stages, String expected) {
    assertThat(trained(epochs(Stages.of(stages), 2)).losses())
        .map(losses -> losses.stage() + "")
        .containsExactly(expected.split(" "));
  }

  @Test
  void withNothingToLearnTrainingStopsEarlyAndKeepsItsBestEpoch() {
    Measured hopeless =
        Measured.of(new PlantedStudy().people(2).trials(3, 4).randomLabels().build());
    FgHaNetExtractor stopped =
        (FgHaNetExtractor) hopeless.fit(small(epochs(Stages.FIRST, 100), null)).extractor();
    Losses losses = stopped.losses().get(0);
    assertThat(losses.epochs()).isEqualTo(losses.keptEpoch() + 20).isLessThan(100);

    FgHaNetExtractor endedThere =
        (FgHaNetExtractor)
            hopeless.fit(small(epochs(Stages.FIRST, losses.keptEpoch()), null)).extractor();
    assertThat(Json.line(stopped.body())).isEqualTo(Json.line(endedThere.body()));
  }

  @Test
  void heldOutTrialsAreWholeAndEachClassWeighsTheSame() {
    Examples uneven = DATA.examples().subset(IntStream.range(3, DATA.examples().size()).toArray());
    for (int seed = 0; seed < 20; seed++) {
      Split split = Split.byTrial(uneven, new Random(seed));
      int[] trained = uneven.subset(split.training()).trials();
      assertThat(uneven.subset(split.heldOut()).trials()).doesNotContain(trained);
      assertThat(split.training().length + split.heldOut().length).isEqualTo(uneven.size());
      double[] weights = split.weights(uneven);
      double[] totals = new double[2];
      Arrays.stream(split.training()).forEach(n -> totals[uneven.labels()[n]] += weights[n]);
      assertThat(totals[0]).isCloseTo(totals[1], within(1e-9));
    }
  }

  @Test
  void withTooFewTrialsToHoldAnyOutEveryEpochRunsAfterAWarning() {
    Watcher watcher = new Watcher(-1);
    Examples twoTrials = DATA.examples().subset(IntStream.range(0, 8).toArray());
    json(small(epochs(Stages.ALL, 7), null), twoTrials, 0, watcher);
    assertThat(watcher.warnings).singleElement().asString().contains("3 trials of each class");
    assertThat(watcher.epochs).isEqualTo(21);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 6, 9, 12})
  void anInterruptedRunResumesToTheSameBits(int epochsDone) {
    assertThatThrownBy(() -> json(folder, new Watcher(epochsDone))).isInstanceOf(Interrupted.class);
    Watcher resumed = new Watcher(-1);
    assertThat(json(folder, resumed)).isEqualTo(json(null, Feedback.NONE));
    assertThat(resumed.epochs).isEqualTo(12 - epochsDone);
    assertThat(resumed.warnings).singleElement().asString().contains("goes on from the checkpoint");
  }

  @Test
  void eachFoldSeedAndSettingHasItsOwnCheckpoint() {
    FgHaNet recipe = small(epochs(Stages.ALL, 4), folder);
    Examples fold = DATA.examples().subset(IntStream.range(0, 40).toArray());
    Watcher watcher = new Watcher(-1);
    for (int run = 0; run < 2; run++) {
      json(recipe, DATA.examples(), 0, watcher);
      json(recipe, DATA.examples(), 1, watcher);
      json(recipe, fold, 0, watcher);
      json(recipe, fold.map(row -> Matrices.scaled(row, 2)), 0, watcher);
      json(small(epochs(Stages.FIRST, 4), folder), fold, 0, watcher);
      assertThat(watcher.epochs).isEqualTo(4 * 12 + 4);
    }
  }

  @Test
  void aDamagedCheckpointIsReplacedAndANewerOneRefused() throws IOException {
    String expected = json(folder, Feedback.NONE);
    Path file = folder.toFile().listFiles()[0].toPath();
    String whole = Files.readString(file);
    for (String damaged : List.of("", whole.substring(0, 999), whole.replace("0.0", "0.1"), "[]")) {
      Files.writeString(file, damaged);
      Watcher watcher = new Watcher(-1);
      assertThat(json(folder, watcher)).isEqualTo(expected);
      assertThat(watcher.warnings).singleElement().asString().contains(file.toString(), "damaged");
    }
    Files.writeString(file, whole.replace("\"version\":2", "\"version\":3"));
    assertThatThrownBy(() -> json(folder, Feedback.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), "version 3");
    assertThatThrownBy(() -> json(file, Feedback.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("takes a folder");
  }

  @Test
  void theCheckpointsPathIsNoPartOfTheSettingsThatAreStored() throws JsonProcessingException {
    String stored = Json.line(small(Schedule.QUICK, folder));
    assertThat(stored).doesNotContain("checkpoint");
    assertThat(Json.MAPPER.readValue(stored, FgHaNet.class)).isEqualTo(small(Schedule.QUICK, null));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e30, 1e300})
  void divergenceStopsWithAMessage(double rate) {
    assertThatThrownBy(() -> trained(new Schedule(Stages.ALL, 5, true, LearningRates.all(rate), 0)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("diverged in stage 1", "--learning-rate");
  }
}

package org.affectstream.ops.cli.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recipe.Fbcsp;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recipe.fghanet.BandRange;
import org.affectstream.core.recipe.fghanet.FgHaNet;
import org.affectstream.core.recipe.fghanet.LearningRates;
import org.affectstream.core.recipe.fghanet.Schedule;
import org.affectstream.core.recipe.fghanet.Stages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class FgHaNetFlagsTest {
  private static Recipe applied(Recipe recipe, String line) {
    String[] args = line.isEmpty() ? new String[0] : line.split(" ");
    return CommandLine.populateCommand(new FgHaNetFlags(), args).applyTo(recipe);
  }

  @Test
  void eachFlagOverridesThePapersSetting() {
    assertThat(applied(FgHaNet.DEFAULTS, "--paper")).isEqualTo(FgHaNet.PAPER);
    assertThat(
            applied(
                FgHaNet.DEFAULTS,
                "--epochs 3 --paper --stages 1+3 --spatial-filters 81 --bands 40-76 --early-stop"
                    + " --band-penalty 0.2 --checkpoint state"))
        .isEqualTo(
            new FgHaNet(
                81,
                new BandRange(40, 76, false),
                new Schedule(Stages.FIRST_AND_LAST, 3, true, LearningRates.PAPER, 0.2),
                Path.of("state")));
  }

  @Test
  void theDefaultDenseRateFallsAsTheLayerWidens() {
    Schedule schedule =
        ((FgHaNet) applied(FgHaNet.DEFAULTS, "--spatial-filters 32 --no-early-stop")).schedule();
    assertThat(schedule.rates().dense()).isEqualTo(LearningRates.QUICK.dense() / 4);
    assertThat(schedule.stopEarly()).isFalse();
  }

  @Test
  void anotherRecipeIsLeftAloneOrRefusesTheFlag() {
    assertThat(applied(Fbcsp.DEFAULTS, "")).isSameAs(Fbcsp.DEFAULTS);
    assertThatThrownBy(() -> applied(Fbcsp.DEFAULTS, "--epochs 3"))
        .hasMessage("--epochs applies only to --recipe fghanet");
  }

  @ParameterizedTest
  @CsvSource({
    "--epochs,0",
    "--stages,2+3",
    "--spatial-filters,0",
    "--spatial-filters,9999",
    "--bands,90-110",
    "--learning-rate,0",
    "--learning-rate,NaN",
    "--band-penalty,-1"
  })
  void aValueOutOfRangeIsRefusedByItsFlagsName(String flag, String value) {
    assertThatThrownBy(() -> applied(FgHaNet.DEFAULTS, flag + " " + value))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(flag + " must");
  }
}

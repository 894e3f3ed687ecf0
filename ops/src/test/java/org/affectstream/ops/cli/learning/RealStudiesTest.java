package org.affectstream.ops.cli.learning;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on public recordings. The floors lie 3 points below SciPy and scikit-learn. */
class RealStudiesTest {
  private static final String HEADSET = Site.join(Site.HEADSET);

  @ParameterizedTest
  @CsvSource({
    "eegmat,   fbcsp,   --calibrate,    participant, 12, 0.63",
    "eegmat,   fbcsp,   --no-calibrate, participant, 12, 0.59",
    "eegmat,   tangent, --calibrate,    participant, 12, 0.69",
    "eegmmidb, fbcsp,   --no-calibrate, trial,       45, 0.84",
    "eegmmidb, tangent, --no-calibrate, trial,       45, 0.86"
  })
  void heldOutScoresReachTheReference(
      String study, String recipe, String calibration, String cv, int folds, double floor) {
    Path table = Checkout.recording(study + "/study.csv");

    JsonNode result =
        Cli.ok(
                "evaluate",
                table,
                "--sites",
                HEADSET,
                "--recipe",
                recipe,
                calibration,
                "--cv",
                cv,
                "--json")
            .json();

    assertThat(result.get("balancedAccuracy").asDouble()).isGreaterThanOrEqualTo(floor);
    assertThat(result.get("auc").asDouble()).isGreaterThan(0.65);
    assertThat(result.get("chance").asDouble()).isEqualTo(0.5);
    assertThat(result.get("folds").asInt()).isEqualTo(folds);
    assertThat(result.get("windows").asInt()).isEqualTo(study.equals("eegmat") ? 2490 : 90);
  }

  @Test
  void probabilitiesForNewPeopleAreHonestAndSteady() {
    JsonNode result =
        Cli.ok("evaluate", Checkout.recording("eegmat/study.csv"), "--sites", HEADSET, "--json")
            .json();

    assertThat(result.get("logLoss").asDouble()).isBetween(0.5, 0.68);
    assertThat(result.get("chanceLogLoss").asDouble()).isEqualTo(StrictMath.log(2));
    assertThat(result.get("nearCertain").asDouble()).isLessThan(0.02);
    assertThat(result.get("unfamiliar").asDouble()).isLessThanOrEqualTo(0.02);
    assertThat(result.at("/smoothed/flipsPerMinute").asDouble())
        .isPositive()
        .isLessThanOrEqualTo(result.get("flipsPerMinute").asDouble() / 3);
    assertThat(result.at("/controls/order").asDouble()).as("rest always comes first").isEqualTo(1);
  }

  @Test
  void aStudyThatShowsNothingGivesACoinsProbabilities() {
    JsonNode result =
        Cli.ok("evaluate", Checkout.recording("gameemo/study.csv"), "--target", "valence", "--json")
            .json();

    assertThat(result.get("logLoss").asDouble()).isBetween(0.6, 0.71);
    assertThat(result.get("unfamiliar").asDouble()).isLessThanOrEqualTo(0.02);
  }

  @Test
  void theValenceColumnGivesClassesWithThoseValences(@TempDir Path folder) {
    Path file = folder.resolve("valence.json");

    Cli run =
        Cli.ok(
            "train",
            Checkout.recording("gameemo/study.csv"),
            "--target",
            "valence",
            "--recipe",
            "alpha-asymmetry",
            "--out",
            file);

    Model model = ModelFile.read(file);
    assertThat(model.name()).isEqualTo("valence");
    assertThat(model.classes()).containsExactly("-1", "1");
    assertThat(model.content().valences()).containsExactly(-1.0, 1.0);
    assertThat(model.simulated()).isFalse();
    assertThat(run.out()).contains(model.id(), "chance 0.500");
    assertThat(run.err().lines().count()).as("twelve files share their warnings").isLessThan(5);
  }
}

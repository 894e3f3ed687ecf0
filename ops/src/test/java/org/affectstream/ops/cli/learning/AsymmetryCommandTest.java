package org.affectstream.ops.cli.learning;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.Test;

class AsymmetryCommandTest {
  @Test
  void testsEachClassBandAndPairOfARealStudy() {
    Path study = Checkout.recording("gameemo/study.csv");
    JsonNode result = Cli.ok("asymmetry", study, "--target", "valence", "--json").json();
    assertThat(result.get("tests")).hasSize(2 * 5 * 7);
    assertThat(result.get("threshold").asDouble()).isEqualTo(0.05 / 70);
    assertThat(result.at("/tests/0/left").asText()).isEqualTo("AF3");
    assertThat(Cli.ok("asymmetry", study, "--sites", "F3,F4", "--all").out())
        .contains("F3/F4", "over 20 tests", "needs at least 10 people");
  }

  @Test
  void refusesWhatGivesNoRatios() {
    Path study = Checkout.recording("gameemo/study.csv");
    assertThat(Cli.refusal("asymmetry", study, "--recipe", "fbcsp")).contains("wavelet-asymmetry");
    assertThat(Cli.refusal("asymmetry", study, "--sites", "F3,O2")).contains("F3/F4", "F3,O2");
    assertThat(Cli.refusal("asymmetry", study, "--alpha", "5")).contains("--alpha");
  }
}

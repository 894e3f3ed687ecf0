package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.Evidence;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.OnnxImport;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.OnnxReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportedModelTest {
  private static final Model FEATURES = OnnxReference.featureModel();
  private static final EvaluationSettings PLAIN =
      new EvaluationSettings(Split.BY_PARTICIPANT, 0, false);

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "tensor", "doubles", "encoded", "forest", "mlp", "logits"})
  void probabilitiesAreThoseOfItsMaker(String name) {
    Model model = imported(name, name.equals("logits"));

    double[][] rows = Json.MAPPER.convertValue(OnnxReference.VECTORS.get("rows"), double[][].class);
    double[][] expected =
        Json.MAPPER.convertValue(OnnxReference.VECTORS.get("expected").get(name), double[][].class);
    for (int row = 0; row < rows.length; row++) {
      assertThat(model.probabilities(rows[row])).containsExactly(expected[row], within(1e-6));
    }
    assertThat(warnings).hasSize(List.of("doubles", "encoded", "logits").contains(name) ? 1 : 0);
  }

  @Test
  void itKeepsTheScreenAndSmoothingAndIsUntested() {
    Model model = imported("forest", false);

    assertThat(FEATURES.safeguards().tempering()).isNotNull();
    assertThat(model.safeguards().tempering()).isNull();
    assertThat(Json.line(model.safeguards().screen()))
        .isEqualTo(Json.line(FEATURES.safeguards().screen()));
    assertThat(model.safeguards().smoothSeconds()).isEqualTo(4);
    assertThat(model.evidence()).isEqualTo(Evidence.UNTESTED);
    assertThat(model.classifierName()).isEqualTo("onnx");
    assertThat(imported("forest", false).id()).isEqualTo(model.id());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          narrow           | shape [N, 2], but the feature model gives [N, 3]
          three-classes    | a number for each of 2 classes
          regression       | a number for each of 2 classes
          other-classes    | has the classes [cat, dog]
          logits           | not probabilities; if they are logits
          external         | as external data
          nested-external  | as external data
          custom           | custom operator com.example.FusedGemm
          nested-custom    | custom operator com.example.FusedGemm
          unknown-operator | Gemmm
          """)
  void aFileThatDoesNotFitIsRefusedWithItsCause(String name, String cause) {
    assertThatThrownBy(() -> imported(name, false))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name + ".onnx: ", cause);
  }

  @Test
  void aFileCutShortAnywhereIsRefused() throws IOException {
    Path file = OnnxReference.write("tensor", folder);
    byte[] whole = Files.readAllBytes(file);
    // The last bytes list operator sets, for which ONNX Runtime has defaults.
    for (int length = 0; length < whole.length - 30; length += 7) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> run(file, List.of(), false)).isInstanceOf(InputException.class);
    }
  }

  @Test
  void classesCanBeGivenInAnotherOrderUnlessTheFileKnowsBetter() {
    List<String> reversed = List.of("positive", "negative");
    double[] row = {2, 0, 0};

    assertThat(run(OnnxReference.write("logits", folder), reversed, true).probabilities(row)[0])
        .isEqualTo(imported("logits", true).probabilities(row)[1]);
    assertThatThrownBy(() -> run(OnnxReference.write("tensor", folder), reversed, false))
        .hasMessageContaining("leave out --classes");
    assertThatThrownBy(() -> run(OnnxReference.write("logits", folder), List.of("positive"), true))
        .hasMessageContaining("--classes must name each");
    assertThatThrownBy(() -> imported("tensor", true)).hasMessageContaining("leave out --logits");
  }

  @Test
  void itIsScoredOnlyOnPeopleThatItHasNotSeen() {
    Model model =
        new OnnxImport(null, List.of(), false, List.of("p3"))
            .run(OnnxReference.write("logistic", folder), FEATURES, Feedback.NONE);

    Evaluation scores =
        (Evaluation) ModelScoring.score(OnnxReference.study(7), model, null, PLAIN, warnings::add);

    assertThat(scores.data().participants()).containsExactly("p4", "p5", "p6", "p7");
    assertThat(warnings).anyMatch(warning -> warning.endsWith("trained on them: p1, p2, p3"));
    assertThat(scores.balancedAccuracy()).isGreaterThan(0.9);
    assertThat(ModelScoring.withScores(model, scores).evidence()).isEqualTo(Evidence.ABOVE_CHANCE);
    assertThat(
            ModelScoring.score(OnnxReference.study(4), model, null, PLAIN, Feedback.NONE).windows())
        .isEqualTo(scores.windows() / 4);
    assertThatThrownBy(
            () -> ModelScoring.score(OnnxReference.study(3), model, null, PLAIN, Feedback.NONE))
        .hasMessageContaining("was trained on all these people");
  }

  @Test
  void aRecordingIsKnownUnderAnotherParticipantsId() {
    Study renamed =
        new Study(
            "renamed",
            OnnxReference.study(3).rows().stream()
                .map(
                    row ->
                        new Trial(
                            row.id(),
                            "x" + row.participant(),
                            row.label(),
                            row.source(),
                            row.start(),
                            row.end(),
                            row.valence(),
                            row.place()))
                .toList());

    assertThat(new Exposure(FEATURES, renamed).unseen(Feedback.NONE).participants())
        .containsExactly("xp3");
  }

  @Test
  void theGateJudgesItOnNewPeopleAndNeverRefitsIt() {
    Study study = OnnxReference.study(5);
    Model good = imported("logistic", false);
    Model backwards =
        run(OnnxReference.write("logits", folder), List.of("positive", "negative"), true);

    GateEvidence verdict = Gate.judge(study, good, FEATURES, Feedback.NONE);

    assertThat(verdict.objections()).isEmpty();
    assertThat(verdict.participants()).isEqualTo(3);
    assertThat(verdict.scores().refitted()).isFalse();
    assertThat(Gate.judge(study, backwards, null, Feedback.NONE).objections())
        .anyMatch(objection -> objection.contains("no better than chance"));
    assertThatThrownBy(() -> Gate.judge(OnnxReference.study(2), good, null, Feedback.NONE))
        .hasMessageContaining("only on people it has not seen");
  }

  @Test
  void asTheActiveModelItIsComparedOnNewPeopleOnly() {
    Model active = imported("logistic", false);

    GateEvidence verdict = Gate.judge(OnnxReference.study(4), FEATURES, active, Feedback.NONE);

    assertThat(verdict.scores().active().foldsRefitted()).isZero();
    assertThat(verdict.scores().active().balancedAccuracy())
        .isEqualTo(
            ModelScoring.score(OnnxReference.study(4), active, null, PLAIN, Feedback.NONE).score());
    assertThat(Gate.judge(OnnxReference.study(2), FEATURES, active, Feedback.NONE).objections())
        .anyMatch(objection -> objection.contains("cannot be scored beside it"));
  }

  private Model imported(String name, boolean logits) {
    return run(OnnxReference.write(name, folder), List.of(), logits);
  }

  private Model run(Path file, List<String> classes, boolean logits) {
    return new OnnxImport(null, classes, logits, List.of()).run(file, FEATURES, warnings::add);
  }
}

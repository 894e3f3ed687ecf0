package org.affectstream.core.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.Limits;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFileTest {
  private static final Study STUDY =
      new PlantedStudy().sites(Site.listOf("C3", "C4")).people(2).build();
  private static final Model MODEL =
      Training.train(STUDY, TrainingSettings.defaults(), Feedback.NONE);
  private static final String TEXT = new String(ModelFile.bytes(MODEL), StandardCharsets.UTF_8);

  @Test
  void layoutAndLineEndingsDoNotChangeTheId() {
    String spread = "\uFEFF" + TEXT.replace(",\"", ",\r\n  \"") + "\r\n";

    assertThat(parse(spread).id()).isEqualTo(MODEL.id());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file,participant\n",
        "{\"format\":\"onnx\"}",
        "[1]",
        "0       \u00ff",
        "null",
        " "
      })
  void aForeignFileIsRefused(String text) {
    assertRefused(text, "is not a model file");
  }

  @Test
  void aNewerFileIsRefusedByItsVersion() {
    assertRefused(
        "{\"format\":\"affectstream-model\",\"version\":3,\"layers\":[]}",
        "version 3, from a newer");
  }

  @Test
  void anyCutOrChangedByteIsRefusedOrChangesNothing() {
    byte[] whole = ModelFile.bytes(MODEL);
    Random random = new Random(1);
    for (int i = 0; i < 300; i++) {
      int at = random.nextInt(whole.length);
      byte[] changed = whole.clone();
      changed[at] = (byte) (changed[at] ^ 1);
      assertThatThrownBy(() -> ModelFile.parse(Arrays.copyOf(whole, at), "cut"))
          .isInstanceOf(InputException.class);
      assertThatThrownBy(() -> ModelFile.parse(changed, "changed"))
          .isInstanceOf(InputException.class);
    }
  }

  @Test
  void aSecondModelInTheFileIsRefused() {
    assertRefused(TEXT + TEXT, "something follows");
  }

  @Test
  void missingEmptyAndOversizedFilesAreNamed(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("m.json");
    assertThatThrownBy(() -> ModelFile.read(file)).hasMessage(file + ": there is no such file");
    assertThatThrownBy(() -> ModelFile.read(folder)).hasMessageContaining("is a folder");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      assertThatThrownBy(() -> ModelFile.read(file)).hasMessageContaining("is empty");
      sparse.setLength(Limits.MODEL_BYTES + 1L);
      assertThatThrownBy(() -> ModelFile.read(file)).hasMessageContaining("128 MiB");
    }
  }

  @Test
  void aNameOutsideTheListsLoadsNoClass() throws IOException {
    assertRefused(
        resealed(model -> model.withObject("/fitted/predictor").put("name", "java.lang.Thread")),
        "at fitted.predictor: 'java.lang.Thread' is not a classifier");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/classes",
        "/valences",
        "/measuring/sites",
        "/fitted/inputs/scaler/mean",
        "/fitted/extractor/weights/groups",
        "/fitted/extractor/weights/bands",
        "/fitted/extractor/weights/groups/0/filters/0",
        "/fitted/predictor/weights/weights/0"
      })
  void aFileWhoseShapesDoNotFitIsRefused(String array) throws IOException {
    assertRefused(resealed(model -> ((ArrayNode) model.at(array)).remove(0)), "not usable");
  }

  @ParameterizedTest
  @ValueSource(strings = {"name", "classes", "data", "measuring", "learning", "fitted"})
  void aFileThatLacksAPartIsRefused(String member) throws IOException {
    assertRefused(resealed(model -> model.remove(member)), "not usable");
  }

  @Test
  void aModelRefusesInputThatIsNotItsOwn() {
    double[] features = new double[MODEL.featureCount()];
    features[3] = Double.NaN;

    assertThatThrownBy(() -> MODEL.probabilities(features)).hasMessageContaining("finite");
    assertThatThrownBy(() -> MODEL.probabilities(new double[2]))
        .hasMessageContaining("takes 24 features, got 2");
    assertThatThrownBy(() -> MODEL.featureFunction(new Baseline(List.of())))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("baseline");
  }

  /** Of a fixed signal, which no fixture's change can alter. */
  /** The file with a change, and with the id that goes with it. */
  private static String resealed(Consumer<ObjectNode> change) throws IOException {
    ObjectNode file = (ObjectNode) Json.MAPPER.readTree(TEXT);
    change.accept(file.withObject("/model"));
    try (JsonParser in = Json.MAPPER.createParser(Json.line(file.get("model")))) {
      in.nextToken();
      return Json.line(file.put("id", ModelFile.hash(in)));
    }
  }

  private static Model parse(String text) {
    return ModelFile.parse(text.getBytes(StandardCharsets.UTF_8), "m.json");
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("m.json: ")
        .hasMessageContaining(message);
  }
}

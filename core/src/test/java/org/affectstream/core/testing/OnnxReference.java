package org.affectstream.core.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.evaluation.Options;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Named;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;

/** The small ONNX files of onnx_reference.py, and a study and a feature model that they fit. */
public final class OnnxReference {
  public static final JsonNode VECTORS = read();

  private OnnxReference() {}

  /** The people p1, p2 and so on, whose positive trials have more alpha at C3. */
  public static Study study(int people) {
    return new PlantedStudy()
        .people(people)
        .trials(3, 4)
        .plant("positive", Band.ALPHA, 25, "C3")
        .build();
  }

  /** Alpha power at three sites, trained on p1 and p2. */
  public static Model featureModel() {
    return Training.train(
        study(2),
        TrainingSettings.builder()
            .recipe(Options.apply(Named.recipe("band-power"), List.of("bank=8-13")))
            .sites(Site.listOf("C3", "C4", "O2"))
            .build(),
        Feedback.NONE);
  }

  public static Path write(String name, Path folder) {
    Path file = folder.resolve(name + ".onnx");
    WholeFile.write(file, Base64.getDecoder().decode(VECTORS.get("graphs").get(name).asText()));
    return file;
  }

  private static JsonNode read() {
    try {
      return Json.MAPPER.readTree(
          Checkout.root().resolve("core/src/test/resources/reference/onnx.json").toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

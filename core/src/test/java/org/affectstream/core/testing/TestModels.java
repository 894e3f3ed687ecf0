package org.affectstream.core.testing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.SafeguardSettings;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelContent;
import org.affectstream.core.study.Study;

/**
 * Two small fbcsp models of "negative" and "positive" on the headset's sites, trained once. They do
 * not screen, so that a test may feed them any noise.
 */
public final class TestModels {
  private static final Study STUDY = new PlantedStudy().people(2).trials(2, 8).build();
  private static final Model PLAIN = train(false);
  private static final Model CALIBRATED = train(true);

  private TestModels() {}

  public static Model plain() {
    return PLAIN;
  }

  public static Model calibrated() {
    return CALIBRATED;
  }

  /** The plain model under another id, claiming to come from this study and kind of signal. */
  public static Model relabelled(String study, boolean simulated) {
    ObjectNode content = Json.MAPPER.valueToTree(PLAIN.content());
    content.withObjectProperty("data").put("study", study).put("simulated", simulated);
    return Model.of(Json.MAPPER.convertValue(content, ModelContent.class));
  }

  private static Model train(boolean calibrate) {
    return Training.train(
        STUDY,
        TrainingSettings.builder()
            .calibrate(calibrate)
            .safeguards(new SafeguardSettings(true, false, 4))
            .build(),
        Feedback.NONE);
  }
}

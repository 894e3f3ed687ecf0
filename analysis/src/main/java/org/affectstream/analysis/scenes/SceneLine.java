package org.affectstream.analysis.scenes;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * One scene, as {@code scenes --json} prints it. A measure that nobody has is null.
 *
 * @param within the longer scene that holds it
 * @param power by band, in dB against each person's baseline
 * @param shares by label
 * @param differences this scene minus each earlier one
 * @param trainedOn those of the audience whom the models were trained on
 */
public record SceneLine(
    String scene,
    int people,
    double coverage,
    @Nullable Estimate valence,
    @Nullable Estimate asymmetry,
    @Nullable Tested synchrony,
    @Nullable Estimate smoothedValence,
    Map<String, Estimate> power,
    Map<String, Estimate> shares,
    int viewers,
    double seconds,
    @Nullable String within,
    boolean simulated,
    List<String> models,
    List<String> trainedOn,
    List<Scene.LeftOut> leftOut,
    List<Compared> differences) {

  /** Synchrony, with its test against circular shifts. */
  public record Tested(@JsonUnwrapped Estimate estimate, double p, double correctedP) {}

  /** The interval and p are corrected for the number of comparisons. */
  public record Compared(
      String minus, String measure, @JsonUnwrapped Estimate estimate, double p) {}

  public static SceneLine of(Scene scene, Findings findings) {
    Map<String, Estimate> power = new LinkedHashMap<>();
    Map<String, Estimate> shares = new LinkedHashMap<>();
    for (Measure measure : findings.measures()) {
      Estimate estimate = scene.estimate(measure);
      if (estimate != null && Measure.POWERS.contains(measure)) {
        power.put(measure.key(), estimate);
      } else if (estimate != null && measure.isShare()) {
        shares.put(measure.key().substring(measure.key().indexOf('.') + 1), estimate);
      }
    }
    Scene.SynchronyTest test = scene.test();
    return new SceneLine(
        scene.name(),
        scene.people(),
        scene.coverage(),
        scene.estimate(Measure.VALENCE),
        scene.estimate(Measure.ASYMMETRY),
        test == null ? null : new Tested(test.estimate(), test.p(), test.correctedP()),
        scene.estimate(Measure.SMOOTHED_VALENCE),
        power,
        shares,
        scene.viewers(),
        scene.seconds(),
        scene.within() == null ? null : scene.within().scene(),
        findings.simulated(),
        findings.models().stream().map(Model::id).toList(),
        findings.trainedOn(),
        scene.leftOut(),
        findings.differences().stream()
            .filter(each -> each.scene().equals(scene.name()))
            .map(
                each -> new Compared(each.minus(), each.measure().key(), each.estimate(), each.p()))
            .toList());
  }
}

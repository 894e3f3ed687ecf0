package org.affectstream.runtime.events;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.RunningMean;
import org.affectstream.core.session.Status;
import org.affectstream.schemas.Numbers;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.jspecify.annotations.Nullable;

/**
 * What a model makes of one window's features. The topology and the offline commands both use this.
 *
 * @param valence null for a model whose classes have none
 * @param mean to pass on with the next window of this session and model
 */
public record WindowResult(
    EmotionEvent emotion, @Nullable ValenceEvent valence, @Nullable RunningMean mean) {

  /**
   * Classifies the features with the model that they name.
   *
   * @param before the mean of the window before; null at the start
   */
  public static WindowResult of(FeaturesEvent event, Model model, @Nullable RunningMean before) {
    if (!WindowEvents.isOk(event.getStatus())) {
      return new WindowResult(
          emotion(event, model, null, null), valence(event, model, null, null), before);
    }
    Optional<String> obstacle = model.obstacle();
    if (obstacle.isPresent()) {
      return of(
          FeaturesEvent.newBuilder(event)
              .setStatus(Status.MODEL_FAILED.name())
              .setDetail(obstacle.get())
              .build(),
          model,
          before);
    }
    double[] raw = model.probabilities(Numbers.doubles(event.getFeatures()));
    RunningMean mean =
        model.smoothed(before, event.getFirstSample() / event.getRate(), raw).orElse(null);
    double[] smoothed = mean == null ? null : mean.values();
    return new WindowResult(
        emotion(event, model, raw, smoothed), valence(event, model, raw, smoothed), mean);
  }

  private static EmotionEvent emotion(
      FeaturesEvent event, Model model, double @Nullable [] raw, double @Nullable [] smoothed) {
    boolean number = model.regresses();
    return new EmotionEvent(
        event.getHeadset(),
        event.getSession(),
        event.getParticipant(),
        event.getFirstSample(),
        event.getLength(),
        event.getRate(),
        event.getTime(),
        event.getSimulated(),
        event.getModel(),
        event.getModelName(),
        event.getStatus(),
        event.getDetail(),
        event.getBaselineSecondsLeft(),
        event.getFlags(),
        raw == null || number ? null : model.label(raw),
        byClass(model, raw),
        byClass(model, smoothed),
        smoothed == null || number ? null : model.label(smoothed),
        model.evidence().name(),
        event.getRoom(),
        raw != null && number ? raw[0] : null,
        smoothed != null && number ? smoothed[0] : null);
  }

  private static @Nullable ValenceEvent valence(
      FeaturesEvent event, Model model, double @Nullable [] raw, double @Nullable [] smoothed) {
    if (!model.hasValence()) {
      return null;
    }
    return new ValenceEvent(
        event.getHeadset(),
        event.getSession(),
        event.getParticipant(),
        event.getFirstSample(),
        event.getLength(),
        event.getRate(),
        event.getTime(),
        event.getSimulated(),
        event.getModel(),
        event.getModelName(),
        event.getStatus(),
        event.getDetail(),
        event.getBaselineSecondsLeft(),
        event.getFlags(),
        raw == null ? null : model.valence(raw).orElseThrow(),
        smoothed == null ? null : model.valence(smoothed).orElseThrow(),
        model.evidence().name(),
        event.getRoom());
  }

  private static Map<String, Double> byClass(Model model, double @Nullable [] probabilities) {
    Map<String, Double> byClass = new LinkedHashMap<>();
    for (int k = 0; probabilities != null && k < model.classes().size(); k++) {
      byClass.put(model.classes().get(k), probabilities[k]);
    }
    return byClass;
  }
}

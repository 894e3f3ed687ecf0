package org.affectstream.store.label;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;

/**
 * Keeps rehearsals apart from real trials. The experiment's placeholder cards have labels but evoke
 * nothing, and their markers show them by their names.
 */
final class Rehearsals {
  private static final String EXPERIMENT = "experiment-";
  private static final Pattern PLACEHOLDER = Pattern.compile("Placeholder [0-9]+");

  private Rehearsals() {}

  /** The same timelines, with rehearsed trials left out of training if there are any others. */
  static List<Timeline> leftOut(List<Timeline> timelines, Feedback feedback) {
    List<Timeline> real = timelines.stream().map(Rehearsals::without).toList();
    long rehearsed = count(timelines) - count(real);
    if (rehearsed == 0) {
      return timelines;
    }
    if (count(real) == 0) {
      feedback.warn("all trials are from rehearsals with placeholders, which evoke no emotion");
      return timelines;
    }
    feedback.warn("trials from rehearsals with placeholders are left out: " + rehearsed);
    return real;
  }

  private static Timeline without(Timeline timeline) {
    Set<String> rehearsed =
        timeline.markers().stream()
            .map(PlacedMarker::marker)
            .filter(Rehearsals::isPlaceholder)
            .map(marker -> String.valueOf(marker.getTrial()))
            .collect(Collectors.toSet());
    return new Timeline(
        timeline.session(),
        timeline.markers(),
        timeline.trials(),
        timeline.trainable().stream().filter(trial -> !rehearsed.contains(trial.id())).toList(),
        timeline.problems());
  }

  static boolean isOfExperiment(Marker marker) {
    return String.valueOf(marker.getTrial()).startsWith(EXPERIMENT);
  }

  private static boolean isPlaceholder(Marker marker) {
    return marker.getKind() == MarkerKind.TRIAL
        && isOfExperiment(marker)
        && PLACEHOLDER.matcher(marker.getText()).matches();
  }

  private static long count(List<Timeline> timelines) {
    return timelines.stream()
        .flatMap(timeline -> timeline.trainable().stream())
        .filter(trial -> !trial.isBaseline())
        .count();
  }
}

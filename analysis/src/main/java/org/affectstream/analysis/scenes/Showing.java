package org.affectstream.analysis.scenes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.label.PlacedMarker;
import org.affectstream.store.label.Timeline;

/** One scene as one session had it, on that session's samples. */
record Showing(String scene, long firstSample, long endSample) {
  private static final String UNNAMED = "(no name)";

  private record Start(long sample, String label) {}

  /**
   * The trials, and the stimuli that have a length; a longer one comes before those inside it.
   *
   * @param byLabel whether to name a trial for its label even if it names its stimulus
   */
  static List<Showing> of(Timeline timeline, boolean byLabel) {
    long end = timeline.session().extent().endSample();
    List<Showing> showings = new ArrayList<>();
    Map<Start, String> stimuli = new HashMap<>();
    for (PlacedMarker placed : timeline.markers()) {
      Marker marker = placed.marker();
      if (marker.getKind() == MarkerKind.STIMULUS) {
        if (!byLabel && placed.inside() && isScene(marker)) {
          showings.add(
              new Showing(
                  nameOf(marker, false), placed.sample(), Math.min(end, placed.endSample())));
        }
      } else if (isScene(marker)) {
        stimuli.put(new Start(placed.sample(), labelOf(marker)), nameOf(marker, byLabel));
      }
    }
    for (MarkedTrial trial : timeline.trials()) {
      if (!trial.isBaseline()) {
        String name =
            stimuli.getOrDefault(new Start(trial.firstSample(), trial.label()), trial.label());
        name = name.isEmpty() || name.equals(UNNAMED) ? trial.label() : name;
        showings.add(
            new Showing(name.isEmpty() ? UNNAMED : name, trial.firstSample(), trial.endSample()));
      }
    }
    return showings.stream()
        .filter(showing -> showing.endSample > showing.firstSample)
        .distinct()
        .sorted(
            Comparator.comparingLong(Showing::firstSample)
                .thenComparingLong(showing -> -showing.endSample))
        .toList();
  }

  /** Whether the marker starts a scene. */
  static boolean isScene(Marker marker) {
    return switch (marker.getKind()) {
      case TRIAL, TRIAL_START -> !labelOf(marker).equalsIgnoreCase(Trial.BASELINE);
      case STIMULUS -> marker.getDuration() != null && marker.getDuration() > 0;
      default -> false;
    };
  }

  static String nameOf(Marker marker, boolean byLabel) {
    String name =
        byLabel || marker.getText().isBlank() ? labelOf(marker) : marker.getText().strip();
    return name.isEmpty() ? UNNAMED : name;
  }

  long length() {
    return endSample - firstSample;
  }

  boolean holds(long first, long end) {
    return first >= firstSample && end <= endSample;
  }

  private static String labelOf(Marker marker) {
    return marker.getLabel() == null ? "" : marker.getLabel().strip();
  }
}

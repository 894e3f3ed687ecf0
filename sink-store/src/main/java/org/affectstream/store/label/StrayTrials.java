package org.affectstream.store.label;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.affectstream.core.base.Feedback;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.Extent;

/** Finds trials that were marked at a time when there was no signal. */
public final class StrayTrials {
  /** A marker may be stored this long before the samples that it marks. */
  private static final Duration ON_ITS_WAY = Duration.ofMinutes(10);

  private StrayTrials() {}

  /**
   * For each, a line that shows its range beside the signal's. Trials that only lack samples so
   * far, or whose session is not in the archive, are warned of instead.
   *
   * @param timelines of all sessions
   */
  public static List<String> find(
      MarkerIndex markers, List<Timeline> timelines, Feedback feedback) {
    Set<Marker> landed = new HashSet<>();
    timelines.forEach(
        timeline ->
            timeline.markers().stream()
                .filter(PlacedMarker::inside)
                .forEach(placed -> landed.add(placed.marker())));
    // A timeline's own problems tell of the markers that two people's sessions contest.
    timelines.forEach(timeline -> landed.addAll(markers.contested(timeline.session())));
    List<String> strays = new ArrayList<>();
    int waiting = 0;
    for (Marker marker : markers.all()) {
      if (PlacedMarker.opensTrial(marker) && !landed.contains(marker)) {
        Optional<ArchivedSession> nearest =
            timelines.stream()
                .map(Timeline::session)
                .filter(session -> MarkerIndex.concerns(marker, session))
                .min(Comparator.comparing(session -> distance(marker, session)));
        if (nearest.isEmpty() || mayStillCome(marker, nearest.get())) {
          waiting++;
        } else if (marker.getSession() != null && Rehearsals.isOfExperiment(marker)) {
          // The run has told its researcher of this trial, and no clock is to blame.
          feedback.warn(
              nearest.get()
                  + " has no signal for the experiment's trial '"
                  + marker.getText()
                  + "'");
        } else {
          strays.add(describe(marker, nearest.get()));
        }
      }
    }
    if (waiting > 0) {
      feedback.warn(
          "marked trials whose headset or session has no samples for them in the archive, so far: "
              + waiting);
    }
    return strays;
  }

  private static Duration distance(Marker marker, ArchivedSession session) {
    Instant time = marker.getTime();
    if (time.isBefore(session.start())) {
      return Duration.between(time, session.start());
    }
    return time.isBefore(session.end()) ? Duration.ZERO : Duration.between(session.end(), time);
  }

  private static boolean mayStillCome(Marker marker, ArchivedSession session) {
    return !session.extent().ended()
        && !marker.getTime().isBefore(session.end())
        && distance(marker, session).compareTo(ON_ITS_WAY) < 0;
  }

  private static String describe(Marker marker, ArchivedSession nearest) {
    String trial =
        "the trial '"
            + Objects.requireNonNullElse(marker.getLabel(), "")
            + "' for headset "
            + marker.getHeadset();
    Double duration = marker.getDuration();
    String lasting = duration == null ? "" : " for " + Timeline.seconds(duration);
    if (marker.getSession() != null && marker.getSample() != null) {
      Extent extent = nearest.extent();
      return trial
          + " is marked from sample "
          + marker.getSample()
          + lasting
          + ", but "
          + nearest
          + " has samples "
          + extent.firstSample()
          + " to "
          + (extent.endSample() - 1);
    }
    String leap = distance(marker, nearest).isZero() ? ", and its clock leaps over that time" : "";
    return trial
        + " is marked from "
        + marker.getTime()
        + lasting
        + ", but the nearest signal ("
        + nearest
        + ") runs from "
        + nearest.start()
        + " to "
        + nearest.end()
        + leap;
  }
}

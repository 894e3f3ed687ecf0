package org.affectstream.analysis.review;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.label.PlacedMarker;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.jspecify.annotations.Nullable;

/**
 * The markers that revise one session's trials. Each change is one marker, so it takes effect whole
 * or not at all, and the markers that it overrules stay in the archive.
 */
public final class Revisions {
  private static final int SCALE = 9;
  private static final String SUFFIX = "~";

  private Revisions() {}

  public static Marker add(Range range, String label, @Nullable Double valence) {
    return trial(range, "review", label, valence).setRevises("").build();
  }

  /** The new trial keeps the old one's ratings and stimulus, and the start of its id. */
  public static Marker correct(
      Timeline timeline, String key, Range range, String label, @Nullable Double valence) {
    MarkedTrial old = find(timeline, key);
    Map<String, Double> ratings = new TreeMap<>(old.ratings());
    ratings.replaceAll((name, centred) -> (centred * (SCALE - 1) + SCALE + 1) / 2);
    String stimulus =
        timeline.markers().stream()
            .filter(placed -> placed.sample() == old.firstSample())
            .map(PlacedMarker::marker)
            .filter(marker -> marker.getKind() != MarkerKind.NOTE)
            .filter(
                marker ->
                    marker.getLabel() != null && marker.getLabel().strip().equals(old.label()))
            .filter(marker -> marker.getTrial() == null || marker.getTrial().equals(old.id()))
            .map(Marker::getText)
            .findFirst()
            .orElse("");
    return trial(range, old.id().replaceFirst(SUFFIX + "[0-9a-f]{8}$", ""), label, valence)
        .setRatings(ratings)
        .setRatingScale(SCALE)
        .setText(stimulus)
        .setRevises(key)
        .build();
  }

  public static Marker exclude(Timeline timeline, String key) {
    MarkedTrial old = find(timeline, key);
    Range range = new Range(timeline.session(), old.firstSample(), old.endSample());
    return at(range, MarkerKind.NOTE)
        .setTrial(old.id())
        .setText("Excluded in review: the trial '" + old.label() + "' " + range)
        .setRevises(key)
        .build();
  }

  private static MarkedTrial find(Timeline timeline, String key) {
    return timeline.trials().stream()
        .filter(trial -> trial.key().equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "the session has no such trial; it may have been changed since"));
  }

  private static Marker.Builder trial(
      Range range, String stem, String label, @Nullable Double valence) {
    if (valence != null && !(Math.abs(valence) <= 1)) {
      throw new InputException("the valence must be from -1 to 1, got " + valence);
    }
    String name = Limits.checkId("label", label).strip();
    new Clip(range, List.of()).open(Feedback.NONE).close(); // It refuses a range in a gap.
    return at(range, MarkerKind.TRIAL)
        .setTrial(stem + SUFFIX + UUID.randomUUID().toString().substring(0, 8))
        .setLabel(name.equalsIgnoreCase(Trial.BASELINE) ? Trial.BASELINE : name)
        .setValence(valence)
        .setDuration(range.to() - range.from());
  }

  private static Marker.Builder at(Range range, MarkerKind kind) {
    ArchivedSession session = range.session();
    Instant time = session.start().plusMillis(Math.round(1000 * range.from()));
    return Marker.newBuilder()
        .setKind(kind)
        .setHeadset(session.info().headset())
        .setSession(session.name())
        .setSample(range.firstSample())
        .setTime(time);
  }
}

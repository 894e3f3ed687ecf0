package org.affectstream.web.experiment;

import java.util.Map;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.live.MarkerDesk;
import org.jspecify.annotations.Nullable;

/**
 * A marker in a run's file. It is written there before it is sent, so a server that is killed in
 * between sends the very same marker later, and the archive reads it once.
 *
 * @param time in microseconds since 1970
 */
record Unsent(
    MarkerKind kind,
    long time,
    @Nullable String session,
    @Nullable Long sample,
    @Nullable Double duration,
    @Nullable String trial,
    @Nullable String label,
    @Nullable Double valence,
    Map<String, Double> ratings,
    int scale,
    String text) {
  static Unsent of(Marker marker) {
    return new Unsent(
        marker.getKind(),
        Times.micros(marker.getTime()),
        marker.getSession(),
        marker.getSample(),
        marker.getDuration(),
        marker.getTrial(),
        marker.getLabel(),
        marker.getValence(),
        marker.getRatings(),
        marker.getRatingScale(),
        marker.getText());
  }

  Marker toMarker(String headset) {
    return MarkerDesk.marker(headset, kind, Times.instant(time))
        .setSession(session)
        .setSample(sample)
        .setDuration(duration)
        .setTrial(trial)
        .setLabel(label)
        .setValence(valence)
        .setRatings(ratings)
        .setRatingScale(scale)
        .setText(text)
        .build();
  }
}

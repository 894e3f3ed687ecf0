package org.affectstream.store.label;

import java.util.Comparator;
import java.util.function.Supplier;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.ChunkClock;

/**
 * A marker on a session's samples.
 *
 * @param endSample where its duration ends; equal to the sample if it has none
 * @param inside whether the sample is within the archived signal
 */
public record PlacedMarker(Marker marker, long sample, long endSample, boolean inside) {
  /** At one instant, the old trial is ended and rated before the new one starts. */
  static final Comparator<PlacedMarker> ORDER =
      Comparator.comparingLong(PlacedMarker::sample)
          .thenComparing(PlacedMarker::opensTrial)
          .thenComparing(placed -> placed.marker().getTime());

  /** Longer than any session, and far from overflowing a count of samples or microseconds. */
  private static final double LONGEST_SECONDS = 1e8;

  static PlacedMarker of(Marker marker, ArchivedSession session, Supplier<ChunkClock> clock) {
    Double duration = marker.getDuration();
    double seconds = duration != null && duration > 0 ? Math.min(duration, LONGEST_SECONDS) : 0;
    if (marker.getSession() != null && marker.getSample() != null) {
      long sample = marker.getSample();
      return new PlacedMarker(
          marker,
          sample,
          sample + session.info().layout().samples(seconds),
          session.extent().holds(sample));
    }
    long time = Times.micros(marker.getTime());
    long sample = clock.get().sampleAt(time);
    long end = clock.get().sampleAt(time + Math.round(seconds * 1e6));
    return new PlacedMarker(
        marker,
        sample,
        Math.max(sample, end),
        session.extent().holds(sample) && !clock.get().skips(time));
  }

  /** The marker as it would be had it named this session and its sample. */
  public Marker pinnedTo(ArchivedSession session) {
    return Marker.newBuilder(marker)
        .setHeadset(session.info().headset())
        .setSession(session.name())
        .setSample(sample)
        .build();
  }

  static boolean opensTrial(Marker marker) {
    return marker.getKind() == MarkerKind.TRIAL || marker.getKind() == MarkerKind.TRIAL_START;
  }

  boolean opensTrial() {
    return opensTrial(marker);
  }
}

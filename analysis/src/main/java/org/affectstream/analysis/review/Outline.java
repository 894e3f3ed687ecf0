package org.affectstream.analysis.review;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.label.PlacedMarker;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.jspecify.annotations.Nullable;

/**
 * What stays the same in a session's review, at any zoom. Times are seconds from its first sample.
 *
 * @param start in ISO-8601
 * @param traceSeconds the longest range whose signal is shown
 * @param marks the stimuli and notes
 */
public record Outline(
    String session,
    String headset,
    String participant,
    @Nullable String room,
    boolean simulated,
    boolean ended,
    String start,
    double seconds,
    double rate,
    List<String> channels,
    double traceSeconds,
    List<Outline.Trial> trials,
    List<Outline.Mark> marks,
    List<String> problems) {
  private static final int MOST_LISTED = 5000;
  private static final int LONGEST_TEXT = 1000;

  /**
   * @param key by which it is corrected or excluded
   * @param ratings from -1 at the scale's bottom to 1 at its top
   * @param trainable false if it overlaps another
   */
  public record Trial(
      String key,
      String label,
      double from,
      double to,
      @Nullable Double valence,
      Map<String, Double> ratings,
      boolean trainable) {}

  /** A stimulus or a note. */
  public record Mark(String kind, double from, double to, String text) {}

  public static Outline of(Timeline timeline) {
    ArchivedSession session = timeline.session();
    SessionInfo info = session.info();
    Set<MarkedTrial> trainable = Set.copyOf(timeline.trainable());
    return new Outline(
        info.session(),
        info.headset(),
        info.participant(),
        info.room(),
        info.simulated(),
        session.extent().ended(),
        session.start().toString(),
        session.seconds(),
        info.layout().rate(),
        info.layout().channels().stream().map(Channel::name).toList(),
        Traces.longestSeconds(info.layout()),
        timeline.trials().stream()
            .limit(MOST_LISTED)
            .map(
                trial ->
                    new Trial(
                        trial.key(),
                        trial.label(),
                        session.secondsAt(trial.firstSample()),
                        session.secondsAt(trial.endSample()),
                        trial.valence(),
                        trial.ratings(),
                        trainable.contains(trial)))
            .toList(),
        timeline.markers().stream()
            .filter(PlacedMarker::inside)
            .filter(
                placed ->
                    Set.of(MarkerKind.NOTE, MarkerKind.STIMULUS)
                        .contains(placed.marker().getKind()))
            .limit(MOST_LISTED)
            .map(placed -> mark(placed, session))
            .toList(),
        timeline.problems().stream().limit(20).toList());
  }

  private static Mark mark(PlacedMarker placed, ArchivedSession session) {
    Marker marker = placed.marker();
    String text =
        marker.getText().isBlank()
            ? Objects.requireNonNullElse(marker.getLabel(), "")
            : marker.getText();
    return new Mark(
        marker.getKind().name(),
        session.secondsAt(placed.sample()),
        session.secondsAt(placed.endSample()),
        text.substring(0, Math.min(text.length(), LONGEST_TEXT)));
  }
}

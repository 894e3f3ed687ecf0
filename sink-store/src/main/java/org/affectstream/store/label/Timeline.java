package org.affectstream.store.label;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;
import org.affectstream.core.recording.Annotation;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.ChunkClock;

/**
 * What was marked in one session.
 *
 * @param markers in order; some may lie outside the signal
 * @param trials the whole ones, nested ones and baselines included, in order
 * @param trainable those of them that overlap no other, since nobody can tell which of two labels a
 *     window should get; baselines always stay
 * @param problems what was left out or cut, in words
 */
public record Timeline(
    ArchivedSession session,
    List<PlacedMarker> markers,
    List<MarkedTrial> trials,
    List<MarkedTrial> trainable,
    List<String> problems) {
  /** Trials that follow each other may overlap by this much, as clocks and frames are not exact. */
  static final double TOUCHING_SECONDS = 0.1;

  public static Timeline of(ArchivedSession session, MarkerIndex index) {
    List<Marker> visible = index.visibleTo(session);
    boolean anyByTime =
        visible.stream()
            .anyMatch(marker -> marker.getSession() == null || marker.getSample() == null);
    ChunkClock clock = anyByTime ? session.clock() : null;
    List<PlacedMarker> placed =
        visible.stream()
            .map(marker -> PlacedMarker.of(marker, session, () -> Objects.requireNonNull(clock)))
            .sorted(PlacedMarker.ORDER)
            .toList();
    List<String> problems = new ArrayList<>();
    int contested = index.contested(session).size();
    if (contested > 0) {
      problems.add(
          session
              + ": markers that name no session are left out, as another person's session on this headset has the same date and time: "
              + contested);
    }
    Overlaps trials =
        Overlaps.of(session, TrialPairing.trials(session, placed, problems::add), problems::add);
    return new Timeline(session, placed, trials.all(), trials.clear(), List.copyOf(problems));
  }

  /**
   * Trials under their labels, and stimuli, notes and ratings, counted from the recording's start.
   */
  public List<Annotation> annotations() {
    List<Annotation> annotations = new ArrayList<>();
    trials.forEach(trial -> annotations.add(annotationOf(trial)));
    for (PlacedMarker placed : markers) {
      MarkerKind kind = placed.marker().getKind();
      if (placed.inside() && !placed.opensTrial() && kind != MarkerKind.TRIAL_END) {
        annotations.add(annotation(placed.sample(), placed.endSample(), text(placed.marker())));
      }
    }
    annotations.sort(Comparator.comparingLong(Annotation::sample));
    return annotations;
  }

  /** The trial as it stands among the {@link #annotations}. */
  public Annotation annotationOf(MarkedTrial trial) {
    return annotation(
        trial.firstSample(), trial.endSample(), trial.label().isEmpty() ? "trial" : trial.label());
  }

  static String place(ArchivedSession session, long sample) {
    return session + " at " + seconds(session.secondsAt(sample));
  }

  static String seconds(double seconds) {
    return plain(seconds) + " s";
  }

  private Annotation annotation(long from, long to, String text) {
    return new Annotation(
        from - session.extent().firstSample(), (to - from) / session.info().layout().rate(), text);
  }

  private static String text(Marker marker) {
    List<String> words = new ArrayList<>();
    if (!marker.getText().isBlank()) {
      words.add(marker.getText());
    }
    new TreeMap<>(marker.getRatings())
        .forEach(
            (name, rating) ->
                words.add(name + "=" + plain(rating) + "/" + marker.getRatingScale()));
    return words.isEmpty()
        ? Objects.requireNonNullElse(
            marker.getLabel(), marker.getKind().name().toLowerCase(Locale.ROOT))
        : String.join(" ", words);
  }

  private static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number)
            .setScale(3, RoundingMode.HALF_EVEN)
            .stripTrailingZeros()
            .toPlainString()
        : String.valueOf(number);
  }
}

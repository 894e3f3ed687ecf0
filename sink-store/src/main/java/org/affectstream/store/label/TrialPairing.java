package org.affectstream.store.label;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.Extent;
import org.jspecify.annotations.Nullable;

/** Makes trials of a session's starts, ends and ratings, and says what does not fit. */
final class TrialPairing {
  private static final class Pending {
    final PlacedMarker start;
    final Map<String, Double> ratings = new TreeMap<>();
    @Nullable Long end;
    String label = "";
    @Nullable Double valence;

    Pending(PlacedMarker start) {
      this.start = start;
    }

    String id() {
      return Objects.requireNonNullElse(start.marker().getTrial(), "at " + start.sample());
    }
  }

  private final ArchivedSession session;
  private final Consumer<String> problems;
  private final List<Pending> started = new ArrayList<>();
  private final Map<String, Pending> latestById = new HashMap<>();
  private @Nullable Pending latest;

  /** Whole trials need no end, so those inside a scene must not take the scene's. */
  private @Nullable Pending latestOpened;

  private TrialPairing(ArchivedSession session, Consumer<String> problems) {
    this.session = session;
    this.problems = problems;
  }

  /**
   * @param markers in order, those past the signal's end included: their ends and ratings may
   *     belong to a trial within it
   */
  static List<MarkedTrial> trials(
      ArchivedSession session, List<PlacedMarker> markers, Consumer<String> problems) {
    TrialPairing pairing = new TrialPairing(session, problems);
    markers.forEach(pairing::take);
    Set<String> withdrawn =
        markers.stream()
            .map(placed -> placed.marker().getRevises())
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    return pairing.started.stream()
        .filter(trial -> trial.start.inside())
        .filter(trial -> !withdrawn.contains(MarkedTrial.key(trial.start.sample(), trial.id())))
        .map(pairing::finish)
        .flatMap(Optional::stream)
        .toList();
  }

  private void take(PlacedMarker placed) {
    Marker marker = placed.marker();
    if (placed.opensTrial()) {
      Pending trial = new Pending(placed);
      if (marker.getKind() == MarkerKind.TRIAL) {
        trial.end = placed.endSample();
      } else if (marker.getRevises() == null) {
        latestOpened = trial;
      }
      started.add(trial);
      // A trial that was added afterwards must not take the ends and ratings of those around it.
      latest = marker.getRevises() == null ? trial : latest;
      if (marker.getTrial() != null) {
        latestById.put(marker.getTrial(), trial);
      }
      addDetails(trial, placed);
    } else if (marker.getKind() == MarkerKind.TRIAL_END || marker.getKind() == MarkerKind.RATING) {
      addToItsTrial(placed);
    }
  }

  private void addToItsTrial(PlacedMarker placed) {
    Marker marker = placed.marker();
    boolean ends = marker.getKind() == MarkerKind.TRIAL_END;
    Pending unnamed = ends ? latestOpened : latest;
    Pending trial = marker.getTrial() != null ? latestById.get(marker.getTrial()) : unnamed;
    if (trial == null || (ends && trial.end != null)) {
      if (placed.inside()) {
        report(
            placed.sample(),
            ends ? "a trial ends that was not open" : "a rating belongs to no trial");
      }
      return;
    }
    if (ends) {
      trial.end = placed.sample();
      latest = marker.getTrial() == null ? trial : latest;
    }
    addDetails(trial, placed);
  }

  private void addDetails(Pending trial, PlacedMarker placed) {
    Marker marker = placed.marker();
    if (trial.label.isEmpty() && marker.getLabel() != null) {
      trial.label = marker.getLabel().strip();
    }
    Double valence = marker.getValence();
    if (valence != null && !(Math.abs(valence) <= 1)) {
      report(placed.sample(), "the valence " + valence + " is not from -1 to 1, and is ignored");
    } else if (valence != null) {
      trial.valence = valence;
    }
    int top = marker.getRatingScale();
    marker
        .getRatings()
        .forEach(
            (name, rating) -> {
              if (top > 1 && rating >= 1 && rating <= top) {
                trial.ratings.put(
                    name.toLowerCase(Locale.ROOT), (2 * rating - 1 - top) / (top - 1));
              } else {
                report(
                    placed.sample(),
                    "the rating "
                        + rating
                        + " of "
                        + name
                        + " is not from 1 to "
                        + top
                        + ", and is ignored");
              }
            });
  }

  private Optional<MarkedTrial> finish(Pending trial) {
    long first = trial.start.sample();
    Extent signal = session.extent();
    String what = "the trial '" + trial.label + "' ";
    if (trial.end == null) {
      report(
          first,
          what + (signal.ended() ? "was never ended" : "has not been ended") + ", and is left out");
      return Optional.empty();
    }
    if (trial.end <= first) {
      report(first, what + "has no duration, and is left out");
      return Optional.empty();
    }
    if (trial.end > signal.endSample() + session.info().layout().samples(1)) {
      report(
          first,
          what
              + "runs "
              + Timeline.seconds((trial.end - signal.endSample()) / session.info().layout().rate())
              + " past the archived signal, and is cut there");
    }
    return Optional.of(
        new MarkedTrial(
            trial.id(),
            trial.label,
            first,
            Math.min(trial.end, signal.endSample()),
            trial.valence,
            trial.ratings));
  }

  private void report(long sample, String problem) {
    problems.accept(Timeline.place(session, sample) + ": " + problem);
  }
}

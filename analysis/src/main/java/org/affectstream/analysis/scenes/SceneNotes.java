package org.affectstream.analysis.scenes;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.audience.Scene;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.session.ArchivedSession;

/** What the reader of a scene report must know about its data, each note once. */
final class SceneNotes {
  private static final int MOST_NAMED = 12;

  /** A marker this near to the sessions was meant for them. */
  private static final Duration NEAR = Duration.ofHours(1);

  private final Set<String> notes = new LinkedHashSet<>();

  List<String> all() {
    return List.copyOf(notes);
  }

  void add(String note) {
    notes.add(note);
  }

  /**
   * That trials overlap matters to training alone, and the coverage shows one that is cut short.
   */
  void addProblem(String problem) {
    if (!problem.contains("' overlaps '")
        && !problem.endsWith("is cut there")
        && notes.size() < 100) {
      notes.add(problem);
    }
  }

  void addUnseen(
      List<Marker> markers,
      List<ArchivedSession> sessions,
      List<Sitting> sittings,
      boolean byLabel) {
    Set<String> seen =
        sittings.stream()
            .flatMap(sitting -> sitting.viewings().stream())
            .map(viewing -> viewing.showing().scene())
            .collect(Collectors.toSet());
    List<String> unseen =
        sorted(
            markers.stream()
                .filter(Showing::isScene)
                .filter(marker -> !byLabel || marker.getLabel() != null)
                .filter(marker -> !seen.contains(Showing.nameOf(marker, byLabel)))
                .filter(marker -> sessions.stream().anyMatch(each -> isMeantFor(marker, each)))
                .map(marker -> "'" + Showing.nameOf(marker, byLabel) + "'"));
    if (!unseen.isEmpty()) {
      notes.add("Marked, but seen by no one from a start to an end: " + some(unseen));
    }
  }

  private static boolean isMeantFor(Marker marker, ArchivedSession session) {
    if (marker.getSession() != null) {
      return marker.getSession().equals(session.name());
    }
    Instant time = marker.getTime();
    return session.info().isIn(marker.getRoom())
        && Markers.concerns(marker.getHeadset(), session.info().headset())
        && time.isAfter(session.start().minus(NEAR))
        && time.isBefore(session.end().plus(NEAR));
  }

  void addGaps(List<Sitting> sittings, List<Scene> scenes) {
    List<String> early =
        sorted(sittings.stream().filter(Sitting::restsInScene).map(Sitting::participant));
    if (!early.isEmpty()) {
      notes.add(
          "No baseline was marked, and a scene began within the first 30 usable seconds, so it is partly measured against itself: "
              + some(early));
    }
    List<String> empty =
        scenes.stream().filter(s -> s.people() == 0).map(s -> "'" + s.name() + "'").toList();
    if (!empty.isEmpty()) {
      notes.add("Nobody has enough usable signal in " + some(empty));
    }
    if (scenes.stream().allMatch(scene -> scene.test() == null)) {
      notes.add("Synchrony needs two people with usable signal in the same scene, of at least 4 s");
    }
  }

  static List<String> sorted(Stream<String> names) {
    return names.distinct().sorted().toList();
  }

  static String some(Collection<String> names) {
    return names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}

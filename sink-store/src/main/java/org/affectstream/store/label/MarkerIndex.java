package org.affectstream.store.label;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.session.ArchivedSession;

/** Finds the markers that concern a session, whenever and in whatever order they arrived. */
public final class MarkerIndex {
  private static final String ALL_HEADSETS = "*";

  /** A trial's end or rating may come this long after the signal has stopped. */
  private static final Duration AFTERMATH = Duration.ofHours(1);

  private final List<Marker> all;
  private final Supplier<List<ArchivedSession>> sessions;
  private final Map<String, List<Marker>> bySession = new HashMap<>();
  private final Map<String, NavigableMap<Instant, List<Marker>>> byHeadsetAndTime = new HashMap<>();

  /**
   * @param sessions all of them; asked for only if a marker comes after a session's end
   */
  public MarkerIndex(List<Marker> markers, Supplier<List<ArchivedSession>> sessions) {
    this.sessions = sessions;
    all =
        markers.stream()
            .filter(marker -> marker.getKind() != MarkerKind.NEW_SESSION)
            .distinct()
            .toList();
    for (Marker marker : all) {
      List<Marker> place =
          marker.getSession() != null
              ? bySession.computeIfAbsent(marker.getSession(), unused -> new ArrayList<>())
              : byHeadsetAndTime
                  .computeIfAbsent(marker.getHeadset(), unused -> new TreeMap<>())
                  .computeIfAbsent(marker.getTime(), unused -> new ArrayList<>());
      place.add(marker);
    }
  }

  /** Each marker once. */
  public List<Marker> all() {
    return all;
  }

  /**
   * Those that name the session, and those for its headset from its start until some time after its
   * end: at the latest, until the headset's next session.
   */
  public List<Marker> visibleTo(ArchivedSession session) {
    List<Marker> visible = new ArrayList<>(bySession.getOrDefault(session.name(), List.of()));
    // Half a sample early is still nearest to the first sample.
    Instant from = session.start().minusNanos(Math.round(0.5e9 / session.info().layout().rate()));
    visible.addAll(between(session, from, session.end()));
    List<Marker> after = between(session, session.end(), session.end().plus(AFTERMATH));
    if (!after.isEmpty()) {
      Instant next = nextStart(session);
      after.stream().filter(marker -> marker.getTime().isBefore(next)).forEach(visible::add);
    }
    return visible;
  }

  /** Only the baselines, and the markers whose trial's id starts so. */
  MarkerIndex onlyTrials(String idPrefix) {
    List<Marker> kept = new ArrayList<>();
    Set<List<String>> openBaselines = new HashSet<>();
    for (Marker marker : all.stream().sorted(Comparator.comparing(Marker::getTime)).toList()) {
      String id = Objects.requireNonNullElse(marker.getTrial(), "");
      List<String> trial = List.of(marker.getHeadset(), id);
      boolean baseline = Trial.BASELINE.equalsIgnoreCase(marker.getLabel());
      if (baseline && marker.getKind() == MarkerKind.TRIAL_START) {
        openBaselines.add(trial);
      }
      boolean endsBaseline =
          marker.getKind() == MarkerKind.TRIAL_END && openBaselines.remove(trial);
      if (baseline || endsBaseline || id.startsWith(idPrefix)) {
        kept.add(marker);
      }
    }
    return new MarkerIndex(kept, sessions);
  }

  static boolean concerns(Marker marker, ArchivedSession session) {
    return marker.getSession() != null
        ? marker.getSession().equals(session.name())
        : marker.getHeadset().equals(ALL_HEADSETS)
            || marker.getHeadset().equals(session.info().headset());
  }

  private List<Marker> between(ArchivedSession session, Instant from, Instant to) {
    return Stream.of(session.info().headset(), ALL_HEADSETS)
        .distinct()
        .map(byHeadsetAndTime::get)
        .filter(Objects::nonNull)
        .flatMap(byTime -> byTime.subMap(from, to).values().stream())
        .flatMap(List::stream)
        .toList();
  }

  private Instant nextStart(ArchivedSession session) {
    return sessions.get().stream()
        .filter(
            other ->
                other.info().headset().equals(session.info().headset())
                    && other.start().isAfter(session.start()))
        .map(ArchivedSession::start)
        .findFirst()
        .orElse(Instant.MAX);
  }
}

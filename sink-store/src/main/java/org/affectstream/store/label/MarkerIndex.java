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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.session.ArchivedSession;
import org.jspecify.annotations.Nullable;

/**
 * Finds the markers that concern a session, whenever and in whatever order they arrived. One that
 * names a session belongs to it alone. One that has only a time belongs to whoever wore the headset
 * then, and to nobody if several people's sessions on it are dated so.
 */
public final class MarkerIndex {
  private static final String ALL_HEADSETS = "*";

  /** A trial's end or rating may come this long after the signal has stopped. */
  private static final Duration AFTERMATH = Duration.ofHours(1);

  /** A session that starts this little before another's end follows it; clocks are not exact. */
  private static final Duration HANDOVER = Duration.ofSeconds(1);

  private final List<Marker> all;
  private final Supplier<List<ArchivedSession>> sessions;
  private final Map<String, List<Marker>> bySession = new HashMap<>();
  private final Map<String, NavigableMap<Instant, List<Marker>>> byHeadsetAndTime = new HashMap<>();
  private @Nullable Map<String, List<ArchivedSession>> sessionsByHeadset;

  /**
   * @param sessions all of them; asked for only if a marker names no session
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

  /** Those that name the session, and those whose time fits it and nobody else's. */
  public List<Marker> visibleTo(ArchivedSession session) {
    List<Marker> visible = new ArrayList<>(naming(session));
    visible.addAll(byTime(session, false));
    return visible;
  }

  /** Those whose time fits this session and another person's too, so that neither gets them. */
  public List<Marker> contested(ArchivedSession session) {
    return byTime(session, true);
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
      boolean excludes = marker.getRevises() != null && marker.getKind() == MarkerKind.NOTE;
      boolean endsBaseline =
          marker.getKind() == MarkerKind.TRIAL_END && openBaselines.remove(trial);
      if (baseline || endsBaseline || excludes || id.startsWith(idPrefix)) {
        kept.add(marker);
      }
    }
    return new MarkerIndex(kept, sessions);
  }

  static boolean concerns(Marker marker, ArchivedSession session) {
    return marker.getSession() != null
        ? marker.getSession().equals(session.name())
        : session.info().isIn(marker.getRoom())
            && (marker.getHeadset().equals(ALL_HEADSETS)
                || marker.getHeadset().equals(session.info().headset()));
  }

  private List<Marker> between(ArchivedSession session, Instant from, Instant to) {
    return Stream.of(session.info().headset(), ALL_HEADSETS)
        .distinct()
        .map(byHeadsetAndTime::get)
        .filter(Objects::nonNull)
        .flatMap(byTime -> byTime.subMap(from, to).values().stream())
        .flatMap(List::stream)
        .filter(marker -> session.info().isIn(marker.getRoom()))
        .toList();
  }

  /** Two headsets may use one id, if another program made it up. */
  private List<Marker> naming(ArchivedSession session) {
    return bySession.getOrDefault(session.name(), List.of()).stream()
        .filter(
            marker ->
                marker.getHeadset().equals(session.info().headset())
                    || marker.getHeadset().equals(ALL_HEADSETS)
                    || sessionsOn(marker.getHeadset()).stream()
                        .noneMatch(other -> other.name().equals(session.name())))
        .toList();
  }

  private List<Marker> byTime(ArchivedSession session, boolean contested) {
    List<Marker> near = between(session, from(session), session.end().plus(AFTERMATH));
    if (near.isEmpty()) {
      return near;
    }
    List<ArchivedSession> neighbours = sessionsOn(session.info().headset());
    Claim own = Claim.of(session, neighbours);
    List<Claim> rivals =
        neighbours.stream()
            .filter(other -> !other.info().participant().equals(session.info().participant()))
            .filter(other -> from(other).isBefore(own.aftermathEnd()))
            .filter(other -> other.end().plus(AFTERMATH).isAfter(own.start()))
            .map(other -> Claim.of(other, neighbours))
            .toList();
    return near.stream()
        .filter(
            marker -> {
              int strength = own.strength(marker.getTime());
              int strongest =
                  rivals.stream().mapToInt(one -> one.strength(marker.getTime())).max().orElse(0);
              return strength > 0 && (contested ? strength == strongest : strength > strongest);
            })
        .toList();
  }

  private synchronized List<ArchivedSession> sessionsOn(String headset) {
    if (sessionsByHeadset == null) {
      sessionsByHeadset =
          sessions.get().stream().collect(Collectors.groupingBy(one -> one.info().headset()));
    }
    return sessionsByHeadset.getOrDefault(headset, List.of());
  }

  /** Half a sample early is still nearest to the first sample. */
  private static Instant from(ArchivedSession session) {
    return session.start().minusNanos(Math.round(0.5e9 / session.info().layout().rate()));
  }

  /** The times of a session's signal, and of its aftermath until the headset's next session. */
  private record Claim(Instant start, Instant end, Instant aftermathEnd) {
    static Claim of(ArchivedSession session, List<ArchivedSession> neighbours) {
      Instant next =
          neighbours.stream()
              .filter(other -> other.start().isAfter(session.start()))
              .map(MarkerIndex::from)
              .min(Comparator.naturalOrder())
              .orElse(Instant.MAX);
      Instant end = session.end();
      if (next.isBefore(end)) {
        end = next.isBefore(end.minus(HANDOVER)) ? end : next;
        return new Claim(from(session), end, end);
      }
      Instant latest = end.plus(AFTERMATH);
      return new Claim(from(session), end, next.isBefore(latest) ? next : latest);
    }

    /** 2 within the signal, 1 in the aftermath, else 0. */
    int strength(Instant time) {
      if (time.isBefore(start) || !time.isBefore(aftermathEnd)) {
        return 0;
      }
      return time.isBefore(end) ? 2 : 1;
    }
  }
}

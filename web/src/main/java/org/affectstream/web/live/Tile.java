package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.web.live.HeadsetState.Condition;
import org.affectstream.web.live.HeadsetState.Result;
import org.jspecify.annotations.Nullable;

/** What the wall remembers of one headset. The wall's lock guards it. */
final class Tile {
  /** Band events come each second, and the first of a session after two. */
  static final Duration STALE_AFTER = Duration.ofSeconds(4);

  private static final Duration BEHIND_AFTER = Duration.ofSeconds(5);
  private static final int MOST_MODEL_NAMES = 16;
  private static final int MOST_DISPLACED = 16;
  private static final String VALENCE = "valence";

  /**
   * How a band event got here.
   *
   * @param sent when the producer sent the chunk that completed its window
   */
  record Arrival(int partition, Instant sent, Instant arrived) {}

  /** Someone whose session goes on under this headset's id, though another has begun. */
  private record Rival(String participant, Instant heard) {}

  private final Deque<String> displaced = new ArrayDeque<>();
  private @Nullable Rival rival;
  private final SortedMap<String, Readings> byModelName = new TreeMap<>();
  private @Nullable BandsEvent bands;
  private Arrival arrival;
  private int gaps;
  private long missedWindows;
  private @Nullable Boolean ended;

  /** A result may come before the headset's first band event. */
  Tile(Instant now) {
    arrival = new Arrival(0, now, now);
  }

  /**
   * The tile follows the newest session, and goes back to an earlier one only if that falls silent.
   */
  void take(BandsEvent event, Arrival how) {
    if (!follows(event.getSession()) && silence(how.arrived()).compareTo(STALE_AFTER) <= 0) {
      rival = new Rival(event.getParticipant(), how.arrived());
      return;
    }
    if (bands != null && bands.getSession().equals(event.getSession())) {
      long missed =
          Math.round((event.getFirstSample() - bands.getFirstSample()) / event.getRate()) - 1;
      gaps += missed > 0 ? 1 : 0;
      missedWindows += Math.max(0, missed);
    } else {
      displaceBy(event.getSession());
      gaps = 0;
      missedWindows = 0;
    }
    bands = event;
    arrival = how;
    ended = null;
  }

  /** Returns false for a session whose place another has taken. */
  boolean follows(String session) {
    return !displaced.contains(session);
  }

  private void displaceBy(String session) {
    displaced.remove(session);
    rival = null;
    if (bands != null) {
      displaced.addLast(bands.getSession());
    }
    if (displaced.size() > MOST_DISPLACED) {
      displaced.removeFirst();
    }
  }

  Readings readings(String modelName) {
    if (byModelName.size() == MOST_MODEL_NAMES && !byModelName.containsKey(modelName)) {
      byModelName.clear(); // Those still in use are back within a window.
    }
    return byModelName.computeIfAbsent(modelName, unused -> new Readings());
  }

  Optional<BandsEvent> bands() {
    return Optional.ofNullable(bands);
  }

  Arrival arrival() {
    return arrival;
  }

  Duration silence(Instant now) {
    return Duration.between(arrival.arrived(), now);
  }

  /** Whether it has fallen silent, and nobody has looked whether its session ended. */
  boolean isUnexplained(Instant now) {
    return bands != null && ended == null && silence(now).compareTo(STALE_AFTER) > 0;
  }

  void explain(boolean sessionEnded) {
    ended = sessionEnded;
  }

  /**
   * How far the signal's clock is ahead of the producer's; years, for a file that keeps its date.
   */
  Duration clockOffset() {
    return bands == null ? Duration.ZERO : Duration.between(arrival.sent(), endOf(bands));
  }

  Optional<HeadsetState> state(Instant now, Predicate<BandsEvent> hasModel) {
    return bands().map(latest -> state(latest, now, hasModel.test(latest)));
  }

  private HeadsetState state(BandsEvent latest, Instant now, boolean hasModel) {
    List<EmotionEvent> emotions =
        byModelName.values().stream()
            .flatMap(readings -> readings.emotionAt(latest).stream())
            .toList();
    Optional<Verdict> conflict = conflict(latest, now);
    Verdict verdict =
        conflict.or(() -> timeliness(now)).orElseGet(() -> Verdict.of(latest, emotions, hasModel));
    boolean current = verdict.condition().current() && conflict.isEmpty();
    Optional<Readings> valences = valenceSource(latest);
    Optional<ValenceEvent> valence =
        valences.filter(unused -> current).flatMap(readings -> readings.valenceAt(latest));
    return new HeadsetState(
        latest.getHeadset(),
        latest.getSession(),
        latest.getParticipant(),
        latest.getSimulated(),
        verdict.condition(),
        verdict.message(),
        endOf(latest).toString(),
        (latest.getFirstSample() + latest.getLength()) / latest.getRate(),
        lag().toMillis() / 1000.0,
        gaps,
        missedWindows,
        latest.getRate(),
        latest.getSites(),
        current ? latest.getQuality() : List.of(),
        valence.map(ValenceEvent::getValence).filter(Double::isFinite).orElse(null),
        valence.map(ValenceEvent::getSmoothedValence).filter(Double::isFinite).orElse(null),
        valences.map(readings -> readings.trendAt(latest)).orElse(List.of()),
        current ? emotions.stream().map(Tile::result).toList() : List.of());
  }

  private Optional<Verdict> conflict(BandsEvent latest, Instant now) {
    return Optional.ofNullable(rival)
        .filter(other -> Duration.between(other.heard(), now).compareTo(STALE_AFTER) <= 0)
        .map(
            other ->
                new Verdict(
                    Condition.NO_RESULT,
                    "Two producers use this headset id, for "
                        + latest.getParticipant()
                        + " and "
                        + other.participant()
                        + ". Give each its own"));
  }

  private Optional<Verdict> timeliness(Instant now) {
    if (Boolean.TRUE.equals(ended)) {
      return Optional.of(new Verdict(Condition.ENDED, "Ended"));
    }
    if (silence(now).compareTo(STALE_AFTER) > 0) {
      return Optional.of(new Verdict(Condition.STALE, "Stale: nothing for " + words(silence(now))));
    }
    return lag().compareTo(BEHIND_AFTER) > 0
        ? Optional.of(new Verdict(Condition.BEHIND, "Behind by " + words(lag())))
        : Optional.empty();
  }

  private Duration lag() {
    return Duration.between(arrival.sent(), arrival.arrived());
  }

  /** The model named valence, else the first that gives one. */
  private Optional<Readings> valenceSource(BandsEvent latest) {
    return Stream.concat(Stream.ofNullable(byModelName.get(VALENCE)), byModelName.values().stream())
        .filter(readings -> readings.valenceAt(latest).isPresent())
        .findFirst();
  }

  private static Result result(EmotionEvent event) {
    return new Result(
        event.getModel(),
        event.getModelName(),
        event.getStatus(),
        event.getDetail(),
        event.getLabel(),
        new TreeMap<>(event.getProbabilities()),
        event.getFlags(),
        new TreeMap<>(event.getSmoothedProbabilities()),
        event.getSmoothedLabel(),
        event.getEvidence());
  }

  private static Instant endOf(BandsEvent event) {
    return event.getTime().plusNanos(Math.round(event.getLength() / event.getRate() * 1e9));
  }

  private static String words(Duration time) {
    return time.toSeconds() < 120 ? time.toSeconds() + " s" : time.toMinutes() + " min";
  }
}

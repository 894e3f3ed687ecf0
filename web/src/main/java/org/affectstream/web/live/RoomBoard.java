package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.web.live.RoomState.Scene;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The rooms of the wall's headsets, with their latest seconds and scenes. Any thread may call. */
public final class RoomBoard {
  static final Duration SHOWN = Duration.ofMinutes(5);

  private static final int MOST_ROOMS = 50;
  private static final int MOST_SERIES = 1000;
  private static final int MOST_MARKERS = 5000;

  /** Room events are a few seconds behind the signal; ones further behind have stopped coming. */
  private static final Duration OLD_AFTER = Duration.ofSeconds(10);

  /** As on a tile, the models of these names come first. */
  private static final List<String> PREFERRED = List.of("emotion", "valence");

  private record Place(String room, boolean simulated) {}

  private record Series(Place place, String modelName) {}

  private record Arrived(RoomEvent event, Instant at) {}

  private final Wall wall;
  private final InstantSource clock;
  private final Map<Series, Deque<Arrived>> series = new HashMap<>();
  private final Set<Marker> markers = new LinkedHashSet<>();

  public RoomBoard(Wall wall, InstantSource clock) {
    this.wall = wall;
    this.clock = clock;
  }

  /** Taking a marker twice does no harm. */
  synchronized void take(SpecificRecord event, Instant arrived) {
    if (event instanceof RoomEvent second) {
      Series key =
          new Series(new Place(second.getRoom(), second.getSimulated()), second.getModelName());
      if (series.size() >= MOST_SERIES && !series.containsKey(key)) {
        series.values().removeIf(old -> old.getLast().at().isBefore(arrived.minus(SHOWN)));
      }
      if (series.size() < MOST_SERIES || series.containsKey(key)) {
        Deque<Arrived> recent = series.computeIfAbsent(key, unused -> new ArrayDeque<>());
        recent.addLast(new Arrived(second, arrived));
        if (recent.size() > SHOWN.toSeconds()) {
          recent.removeFirst();
        }
      }
    } else if (event instanceof Marker marker && boundsAScene(marker)) {
      markers.add(marker);
      if (markers.size() > MOST_MARKERS) {
        markers.remove(markers.iterator().next());
      }
    }
  }

  /** By name. A room stays for as long as the wall remembers one of its headsets. */
  List<RoomState> states() {
    Map<Place, List<Member>> places =
        members().stream().collect(Collectors.groupingBy(Member::place));
    synchronized (this) {
      return places.keySet().stream()
          .sorted(Comparator.comparing(Place::room).thenComparing(Place::simulated))
          .limit(MOST_ROOMS)
          .map(place -> state(place, places.getOrDefault(place, List.of())))
          .toList();
    }
  }

  /** The room's scenes that have not been ended, the outermost first. */
  List<Scene> running(String room) {
    double since =
        since(members().stream().filter(each -> each.place().room().equals(room)).toList());
    synchronized (this) {
      return scenes(room, since).stream().filter(scene -> scene.to() == null).toList();
    }
  }

  private record Member(Place place, BandsEvent latest, boolean sending) {
    double reached() {
      return seconds(latest.getTime()) + latest.getLength() / latest.getRate();
    }
  }

  private List<Member> members() {
    List<Member> members = new ArrayList<>();
    for (HeadsetState state : wall.states()) {
      BandsEvent latest = wall.bands(state.headset()).orElse(null);
      if (latest != null && latest.getRoom() != null) {
        boolean sending =
            state.state() != HeadsetState.Condition.ENDED
                && state.state() != HeadsetState.Condition.STALE;
        members.add(
            new Member(new Place(latest.getRoom(), latest.getSimulated()), latest, sending));
      }
    }
    return members;
  }

  private RoomState state(Place place, List<Member> members) {
    List<Member> sending = members.stream().filter(Member::sending).toList();
    double[] reached =
        (sending.isEmpty() ? members : sending)
            .stream().mapToDouble(Member::reached).sorted().toArray();
    long now =
        (long) Math.ceil(reached[sending.isEmpty() ? reached.length - 1 : reached.length / 2]);
    List<Arrived> recent =
        leading(place).stream()
            .flatMap(Deque::stream)
            .filter(
                each ->
                    Math.abs(each.event().getTime().getEpochSecond() - now) <= SHOWN.toSeconds())
            .sorted(Comparator.comparing(each -> each.event().getTime()))
            .toList();
    Arrived last = recent.isEmpty() ? null : recent.get(recent.size() - 1);
    return new RoomState(
        place.room(),
        place.simulated(),
        sending.size(),
        now,
        last == null || isOld(last) || sending.isEmpty() ? null : latest(last.event()),
        recent.stream().map(each -> point(each.event())).toList(),
        recent.stream().mapToLong(each -> each.event().getLate()).sum(),
        scenes(place.room(), since(members)).stream()
            .filter(scene -> scene.to() == null || scene.to() > now - SHOWN.toSeconds())
            .toList());
  }

  /** Of the room's model names, a current one with a valence. */
  private Optional<Deque<Arrived>> leading(Place place) {
    return series.entrySet().stream()
        .filter(entry -> entry.getKey().place().equals(place))
        .map(Map.Entry::getValue)
        .min(
            Comparator.comparing((Deque<Arrived> recent) -> isOld(recent.getLast()))
                .thenComparing(
                    recent -> recent.stream().allMatch(a -> a.event().getValence() == null))
                .thenComparing(
                    recent -> -PREFERRED.indexOf(recent.getLast().event().getModelName()))
                .thenComparing(recent -> recent.getLast().event().getModelName()));
  }

  private boolean isOld(Arrived second) {
    return second.at().isBefore(clock.instant().minus(OLD_AFTER));
  }

  /** As in the archive, an end without an id belongs to the latest start. */
  private List<Scene> scenes(String room, double since) {
    List<Scene> scenes = new ArrayList<>();
    List<Marker> own =
        markers.stream()
            .filter(marker -> marker.getRoom() == null || marker.getRoom().equals(room))
            .filter(marker -> seconds(marker.getTime()) >= since)
            .sorted(
                Comparator.comparing(Marker::getTime)
                    .thenComparing(marker -> marker.getKind() != MarkerKind.TRIAL_END))
            .toList();
    for (Marker marker : own) {
      double time = seconds(marker.getTime());
      String trial = marker.getTrial();
      int known =
          trial == null ? -1 : scenes.stream().map(Scene::trial).toList().lastIndexOf(trial);
      if (marker.getKind() == MarkerKind.TRIAL_END) {
        int ended = trial == null ? scenes.size() - 1 : known;
        if (ended >= 0 && scenes.get(ended).to() == null) {
          Scene scene = scenes.get(ended);
          scenes.set(ended, new Scene(scene.scene(), scene.trial(), scene.from(), time));
        }
      } else if (known < 0 || marker.getSession() == null) {
        // Headsets on their own clocks each get a copy of a room's marker.
        Double duration = marker.getDuration();
        String name =
            marker.getText().isBlank() ? Objects.toString(marker.getLabel(), "") : marker.getText();
        scenes.add(new Scene(name, trial, time, duration == null ? null : time + duration));
      }
    }
    return scenes;
  }

  /** A scene that began before all of these sessions is none of theirs. */
  private static double since(List<Member> members) {
    return members.stream()
        .map(Member::latest)
        .mapToDouble(
            bands -> seconds(bands.getTime()) - bands.getFirstSample() / bands.getRate() - 1)
        .min()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  private static boolean boundsAScene(Marker marker) {
    boolean forAll =
        marker.getHeadset().equals(Markers.ALL_HEADSETS) && marker.getSession() == null;
    return (forAll || marker.getRoom() != null)
        && switch (marker.getKind()) {
          case TRIAL_START, TRIAL_END -> true;
          case TRIAL, STIMULUS -> marker.getDuration() != null;
          default -> false;
        };
  }

  private static RoomState.Latest latest(RoomEvent event) {
    return new RoomState.Latest(
        event.getModelName(),
        event.getPeople(),
        event.getUsable(),
        event.getShares(),
        event.getEvidence());
  }

  private static RoomState.Point point(RoomEvent event) {
    return new RoomState.Point(
        event.getTime().getEpochSecond(),
        rounded(event.getValence()),
        rounded(event.getLow()),
        rounded(event.getHigh()));
  }

  private static @Nullable Double rounded(@Nullable Double value) {
    return value == null || !Double.isFinite(value) ? null : Math.rint(1000 * value) / 1000;
  }

  private static double seconds(Instant time) {
    return time.getEpochSecond() + time.getNano() / 1e9;
  }
}

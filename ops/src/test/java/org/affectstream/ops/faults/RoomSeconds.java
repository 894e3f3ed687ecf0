package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.table.EventTable;

/**
 * Checks the room topic after faults. Who is late depends on timing, so it is not held to an
 * undisturbed run, but to the run's own valence events, which are.
 */
final class RoomSeconds {
  private RoomSeconds() {}

  /** Late windows are told of by the next event, so one more short session is sent to bring one. */
  static void settle(Rig rig, List<SampleChunk> lastSession) {
    TestCluster cluster = new TestCluster(rig.settings);
    cluster.await(Topic.ROOM, events -> secondsOf(events).containsAll(bySecond(cluster).keySet()));
    cluster.send(Topic.SAMPLES, lastSession.get(0).getHeadset(), lastSession);
    Instant last = lastSession.get(0).getTime().truncatedTo(ChronoUnit.SECONDS);
    cluster.await(Topic.ROOM, events -> secondsOf(events).contains(last));
    for (Reader stage : Reader.values()) {
      rig.awaitDoneUpTo(Instant.MAX, stage);
    }
  }

  static void check(Rig rig) {
    TestCluster cluster = new TestCluster(rig.settings);
    Map<Instant, List<ValenceEvent>> windows = bySecond(cluster);
    List<RoomEvent> events = cluster.read(Topic.ROOM);
    List<RoomEvent> archived = new ArrayList<>();
    Archive.open(rig.archive()).events(new EventTable<>(Topic.ROOM), archived::add);
    List<RoomEvent> whole =
        events.stream()
            .filter(e -> e.getPeople() == windows.getOrDefault(e.getTime(), List.of()).size())
            .toList();
    long late = events.stream().mapToLong(RoomEvent::getLate).sum();
    System.out.printf(
        "The room: %d seconds with windows, %d events, %d with everyone, %d late windows, %d archived%n",
        windows.size(), events.size(), whole.size(), late, archived.size());

    assertThat(secondsOf(events)).containsExactlyInAnyOrderElementsOf(windows.keySet());
    assertThat(late + events.stream().mapToLong(RoomEvent::getPeople).sum())
        .as("each window is counted once, in its second or as late")
        .isEqualTo(windows.values().stream().mapToLong(List::size).sum());
    assertThat(whole).anyMatch(event -> event.getUsable() == Traffic.HEADSETS);
    for (RoomEvent event : whole) {
      double mean =
          windows.get(event.getTime()).stream()
              .map(ValenceEvent::getSmoothedValence)
              .filter(Objects::nonNull)
              .mapToDouble(Double::doubleValue)
              .average()
              .orElse(9);
      assertThat(Objects.requireNonNullElse(event.getValence(), 9.0))
          .isCloseTo(mean, within(1e-12));
    }
    assertThat(secondsOf(archived)).doesNotHaveDuplicates().containsAll(windows.keySet());
    if (rig.powerCuts == 0) {
      assertThat(archived).containsExactlyInAnyOrderElementsOf(events);
    }
  }

  private static Map<Instant, List<ValenceEvent>> bySecond(TestCluster cluster) {
    return cluster.read(Topic.VALENCE).stream()
        .filter(event -> event.getRoom() != null)
        .collect(Collectors.groupingBy(event -> event.getTime().truncatedTo(ChronoUnit.SECONDS)));
  }

  private static List<Instant> secondsOf(List<RoomEvent> events) {
    return events.stream().map(RoomEvent::getTime).toList();
  }
}

package org.affectstream.store.label;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.Signals;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.upkeep.Erasure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three people share two headsets, live one after another and as files whose dates collide. */
class MarkerOwnersTest {
  private static final int SEEDS = 40;
  private static final int RATE = 256;
  private static final int YEAR_AGO = -365 * 86_400;

  /** Times are in seconds after {@link Signals#START}. */
  private record Sitting(SessionInfo info, int start, int seconds) {
    boolean holds(double time) {
      return time >= start && time < start + seconds;
    }
  }

  /** Unless it is pinned it has only a headset and a time, as version 0.1.0 sent it. */
  private record Made(Sitting sitting, String text, long sample, boolean pinned) {
    double time() {
      return sitting.start() + (double) sample / RATE;
    }
  }

  @TempDir Path folders;
  private int contested;
  private int placedByTime;

  @Test
  void noMarkerIsInAnotherPersonsExportOrOutlivesItsOwner() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Path folder = folders.resolve("seed-" + seed);
      List<Sitting> sittings = sittings(random);
      List<Made> made = record(folder, sittings, random);

      checkExports(folder, sittings, made, seed);
      Erasure.run(folder, "p0", Feedback.NONE);

      List<String> left =
          Archive.open(folder).markers().all().stream().map(Marker::getText).toList();
      assertThat(left).as("seed %d", seed).noneMatch(text -> text.startsWith("p0"));
      assertThat(left)
          .containsAll(
              made.stream()
                  .filter(one -> !one.text().startsWith("p0") && !isContested(one, sittings))
                  .map(Made::text)
                  .toList());
    }
    assertThat(contested).isGreaterThan(SEEDS);
    assertThat(placedByTime).isGreaterThan(5 * SEEDS);
  }

  private void checkExports(Path folder, List<Sitting> sittings, List<Made> made, int seed) {
    Archive archive = Archive.open(folder);
    for (ArchivedSession session : archive.sessions()) {
      Timeline timeline = archive.timeline(session);
      List<Annotation> exported = timeline.annotations();
      assertThat(exported)
          .as("seed %d", seed)
          .allMatch(note -> note.text().startsWith(session.info().participant()));
      for (Made one : made) {
        if (!one.sitting().info().equals(session.info())) {
          continue;
        }
        if (isContested(one, sittings)) {
          contested++;
          assertThat(timeline.problems()).anyMatch(text -> text.contains("another person's"));
        } else {
          placedByTime += one.pinned() ? 0 : 1;
          assertThat(exported)
              .as("seed %d", seed)
              .anyMatch(note -> note.text().equals(one.text()) && note.sample() == one.sample());
        }
      }
    }
  }

  private static boolean isContested(Made made, List<Sitting> sittings) {
    SessionInfo own = made.sitting().info();
    return !made.pinned()
        && sittings.stream()
            .anyMatch(
                other ->
                    other.info().headset().equals(own.headset())
                        && !other.info().participant().equals(own.participant())
                        && other.holds(made.time()));
  }

  private static List<Sitting> sittings(Random random) {
    List<Sitting> sittings = new ArrayList<>();
    int[] free = new int[2];
    for (int i = 0; i < 8; i++) {
      int headset = random.nextInt(2);
      int seconds = 2 * (1 + random.nextInt(4));
      boolean live = random.nextBoolean();
      int start = live ? free[headset] + 2 * random.nextInt(2) : YEAR_AGO + 2 * random.nextInt(4);
      free[headset] = live ? start + seconds : free[headset];
      SessionInfo info =
          new SessionInfo(
              "h" + headset,
              "s" + i,
              "p" + random.nextInt(3),
              true,
              Signals.session("any", "any").layout());
      sittings.add(new Sitting(info, start, seconds));
    }
    return sittings;
  }

  private static List<Made> record(Path folder, List<Sitting> sittings, Random random) {
    List<Chunk> chunks = new ArrayList<>();
    List<Made> made = new ArrayList<>();
    List<Marker> markers = new ArrayList<>();
    for (Sitting sitting : sittings) {
      SessionInfo info = sitting.info();
      for (int second = 0; second < sitting.seconds(); second++) {
        Chunk chunk = Signals.chunk(info, (long) second * RATE, RATE, false);
        long time = chunk.block().time() + sitting.start() * 1_000_000L;
        chunks.add(
            new Chunk(
                info,
                chunk.block().movedTo(chunk.block().firstSample(), time),
                second == sitting.seconds() - 1));
      }
      int samples = sitting.seconds() * RATE;
      for (long sample : new long[] {0, random.nextInt(samples), samples - 1}) {
        String text = info.participant() + " " + made.size();
        Made one = new Made(sitting, text, sample, random.nextInt(3) == 0);
        MarkerKind kind = List.of(MarkerKind.NOTE, MarkerKind.TRIAL).get(random.nextInt(2));
        Marker.Builder marker =
            Signals.marker(info.headset(), kind, one.time()).setText(text).setLabel(text);
        marker.setDuration(kind == MarkerKind.TRIAL ? Double.valueOf(0.5) : null);
        if (one.pinned()) {
          marker.setSession(info.session()).setSample(random.nextBoolean() ? sample : null);
        }
        made.add(one);
        markers.add(random.nextInt(markers.size() + 1), marker.build());
      }
    }
    Signals.store(folder, SampleTable.INSTANCE, chunks);
    Signals.store(folder, new EventTable<>(Topic.MARKERS), markers);
    return made;
  }
}

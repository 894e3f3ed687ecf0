package org.affectstream.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.TestModels;
import org.affectstream.core.testing.Waves;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkProcessorTest {
  private static final int RATE = 128;
  private static final Layout LAYOUT = Waves.layout(RATE, Site.HEADSET);
  private static final SampleBlock SIGNAL = Waves.block(LAYOUT, 0, 70, Waves.noise(1));
  private static final SampleBlock OTHER = Waves.block(LAYOUT, 0, 70, Waves.noise(2));
  private static final Model MODEL = TestModels.calibrated();

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void crashesChangeNothingAmidRepeatsGapsPausesAndRefusals(long seed) {
    CrashingPartition steady = new CrashingPartition(MODEL);
    CrashingPartition crashing = new CrashingPartition(MODEL);
    playRoughly(steady, seed, () -> {});
    Random crashes = new Random(seed);
    int[] readAgain = {0};
    playRoughly(
        crashing, seed, () -> readAgain[0] += crashes.nextInt(8) == 0 ? crashing.crash() : 0);

    assertThat(readAgain[0]).isGreaterThan(100);
    assertThat(steady.sent(Topic.FEATURES))
        .filteredOn(e -> e.contains("\"OK\""))
        .hasSizeGreaterThan(30);
    assertThat(crashing.sent(Topic.FEATURES)).isEqualTo(steady.sent(Topic.FEATURES));
    assertThat(crashing.sent(Topic.BANDS)).isEqualTo(steady.sent(Topic.BANDS));
    assertThat(crashing.sent(Topic.DEAD_LETTERS)).hasSameSizeAs(steady.sent(Topic.DEAD_LETTERS));
  }

  @Test
  void aRestartReadsOnlyTheLastSecondsAgain() {
    CrashingPartition partition = new CrashingPartition();
    send(partition, "anna", 0, 60);
    partition.pass(UnsavedChunks.REVIEW_EVERY);
    assertThat(partition.crash()).isEqualTo(2 * 16);
  }

  @Test
  void aStalledSessionIsSavedAndHoldsNothingBack() {
    CrashingPartition partition = new CrashingPartition();
    send(partition, "anna", 0, 40);
    for (int second = 0; second < 60; second++) {
      send(partition, "ben", second, second + 1);
      partition.pass(Duration.ofSeconds(1));
    }
    assertThat(partition.crash()).isEqualTo(2 * 16);
    send(partition, "anna", 40, 41);
    assertThat(partition.sent(Topic.BANDS)).hasSize(59 + 40);
  }

  @Test
  void soIsOneThatABacklogHasLeftFarBehind() {
    CrashingPartition partition = new CrashingPartition();
    send(partition, "anna", 0, 40);
    partition.skipOffsets(UnsavedChunks.MOST_RECORDS);
    send(partition, "ben", 0, 1);
    partition.pass(UnsavedChunks.REVIEW_EVERY);
    assertThat(partition.crash()).isZero();
    send(partition, "anna", 40, 41);
    assertThat(partition.sent(Topic.BANDS)).hasSize(40);
  }

  /** Three sessions, of which the last starts after its opening would have ended. */
  private static void playRoughly(CrashingPartition partition, long seed, Runnable betweenChunks) {
    Random random = new Random(seed);
    List<String> names = List.of("anna", "ben", "late");
    int[] sent = new int[names.size()];
    for (int who = 0; sent[who] < SIGNAL.length(); who = random.nextInt(names.size())) {
      String name = names.get(who);
      long origin = name.equals("late") ? 200 * RATE : 0;
      int from = sent[who];
      int to = Math.min(SIGNAL.length(), from + 1 + random.nextInt(100));
      SampleBlock wrong = OTHER.movedTo(origin, 0);
      switch (from == 0 ? -1 : random.nextInt(100)) {
        case 0, 1, 2 -> partition.send(name, new byte[] {1, 2, 3});
        case 3, 4, 5 ->
            send(partition, session(name, "someone else"), wrong.slice(from, to, LAYOUT));
        case 6, 7, 8 ->
            send(
                partition, session(name, name), wrong.slice(Math.max(0, from - 300), from, LAYOUT));
        case 9, 10 -> partition.pass(UnsavedChunks.LONGEST);
        case 11 -> from = (from + to) / 2;
        case 12, 13 ->
            send(
                partition,
                session(name, name),
                wrong.movedTo(origin + (1L << 31), 0).slice(from, to, LAYOUT));
        case 14 -> {
          long later = Duration.ofMinutes(10).toSeconds();
          SampleBlock likeAGap = wrong.movedTo(origin + later * RATE, later * 1_000_000);
          send(partition, session(name, name), likeAGap.slice(from, to, LAYOUT));
        }
        default -> partition.pass(Duration.ofMillis(100));
      }
      send(partition, session(name, name), SIGNAL.movedTo(origin, 0).slice(from, to, LAYOUT));
      sent[who] = to;
      betweenChunks.run();
    }
  }

  /** Those seconds of signal, 16 chunks to each. */
  private static void send(CrashingPartition partition, String name, int from, int to) {
    Waves.cut(SIGNAL.slice(from * RATE, to * RATE, LAYOUT), RATE / 16, LAYOUT)
        .forEach(block -> send(partition, session(name, name), block));
  }

  private static void send(CrashingPartition partition, SessionInfo session, SampleBlock block) {
    partition.send(Chunks.toChunk(session, block, false));
  }

  private static SessionInfo session(String name, String participant) {
    return new SessionInfo(name, name, participant, true, LAYOUT);
  }
}

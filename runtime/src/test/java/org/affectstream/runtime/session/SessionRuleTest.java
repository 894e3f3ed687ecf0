package org.affectstream.runtime.session;

import static org.affectstream.runtime.session.Verdict.Kind.BEGINS;
import static org.affectstream.runtime.session.Verdict.Kind.CONTINUES;
import static org.affectstream.runtime.session.Verdict.Kind.GOES_BACK;
import static org.affectstream.runtime.session.Verdict.Kind.REFUSED;
import static org.affectstream.runtime.session.Verdict.Kind.REPEAT;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.session.Verdict.Kind;
import org.affectstream.schemas.ClientSettings;
import org.junit.jupiter.api.Test;

class SessionRuleTest {
  private static final int RATE = 100;
  private static final int LENGTH = 10;
  private static final SessionInfo ANNA =
      new SessionInfo(
          "h", "s", "anna", true, new Layout(RATE, List.of(Channel.unlimited("x", null, 1))));

  private SessionRule rule = new SessionRule(ClientSettings.offline());
  private Progress progress;
  private long sentMillis = 1_000_000;

  @Test
  void aGapIsTakenAndARepeatIsNot() {
    assertThat(send(0, 10, 10, 0, 6000, 6000))
        .containsExactly(BEGINS, CONTINUES, REPEAT, REPEAT, CONTINUES, REPEAT);
    assertThat(judge(chunk(6005, 6005, false)).chunk().block())
        .extracting(SampleBlock::firstSample, SampleBlock::length)
        .containsExactly(6010L, 5);
  }

  @Test
  void aStrayIndexCostsOnlyItsOwnChunk() {
    send(0);
    assertThat(send(1L << 31, 10)).containsExactly(REFUSED, CONTINUES);
    assertThat(judge(chunk(5000, 20, false)).kind()).isEqualTo(REFUSED);
    assertThat(send(20)).containsExactly(CONTINUES);
  }

  @Test
  void aFarJumpIsBelievedWhenTheNextChunkBearsItOut() {
    long far = 1L << 31;
    assertThat(send(0, far, far + 10, far + 20))
        .containsExactly(BEGINS, REFUSED, CONTINUES, CONTINUES);
  }

  @Test
  void aStrayThatLookedLikeAGapIsLeftBehindAndNeverTouched() {
    assertThat(send(0, 9000, 10, 20, 30))
        .containsExactly(BEGINS, CONTINUES, REFUSED, GOES_BACK, CONTINUES);
    assertThat(send(8980, 8990, 9000, 9010, 9020))
        .containsExactly(CONTINUES, REFUSED, REFUSED, REFUSED, CONTINUES);
  }

  @Test
  void lateChunksAreRefusedHoweverManyGapsThereWere() {
    assertThat(send(0, 20, 10, 30)).containsExactly(BEGINS, CONTINUES, REFUSED, CONTINUES);
    LongStream.range(0, 100).forEach(gap -> send(100 + 20 * gap));
    assertThat(send(10, 110, 2070)).containsOnly(REFUSED);
  }

  @Test
  void aCounterThatWrapsIsNoRepeat() {
    send(0, 10, 20);
    assertThat(judge(chunk(0, 30, false)).reason()).contains("wrapped");
    assertThat(judge(chunk(10, 40, false)).reason()).contains("wrapped");
  }

  @Test
  void anEndedIdIsFreeAgainAfterTheSilenceAndNoSooner() {
    judge(chunk(0, 0, true));
    sentMillis += Duration.ofHours(24).toMillis();
    assertThat(send(0, 10)).containsExactly(REPEAT, REFUSED);
    sentMillis++;
    assertThat(send(0)).containsExactly(BEGINS);
  }

  @Test
  void aReplayBelievesEveryJumpAndEveryNewStart() {
    rule = new SessionRule(SessionRule.forReplay(ClientSettings.offline()));
    assertThat(send(0, 1L << 31, 0)).containsExactly(BEGINS, CONTINUES, BEGINS);
  }

  @Test
  void whatIsHeldForOneHeadsetIsBounded() {
    Map<Integer, Progress> held = new TreeMap<>();
    for (int id = 0; id < 500; id++) {
      Progress begun = rule.judge(null, chunk(0, 0, false), "", sentMillis).progress();
      held.put(
          id,
          rule.makeRoom(
              begun, Map.copyOf(held), key -> held.put(key, held.get(key).closed()), held::remove));
    }
    assertThat(held).hasSize(108);
    assertThat(held.keySet().stream().filter(id -> !held.get(id).ended()))
        .containsExactly(492, 493, 494, 495, 496, 497, 498, 499);
  }

  @Test
  void noSampleIsTakenTwiceOrDroppedUnlessItWasTaken() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Set<Long> taken = new HashSet<>();
      progress = null;
      long next = 0;
      for (int step = 0; step < 300; step++, next += LENGTH) {
        long first = random.nextInt(5) > 0 ? next : random.nextInt(3000);
        Verdict verdict = judge(chunk(first, first, false));
        SampleBlock block = verdict.chunk().block();
        if (verdict.taken()) {
          LongStream.range(block.firstSample(), block.endSample())
              .forEach(sample -> assertThat(taken.add(sample)).isTrue());
        }
        if (verdict.kind() != REFUSED) {
          assertThat(LongStream.range(first, first + LENGTH).allMatch(taken::contains)).isTrue();
        }
      }
    }
  }

  private List<Kind> send(long... firstSamples) {
    return LongStream.of(firstSamples)
        .mapToObj(first -> judge(chunk(first, first, false)).kind())
        .toList();
  }

  /** The progress goes through its stored form each time. */
  private Verdict judge(Chunk chunk) {
    Verdict verdict = rule.judge(progress, chunk, "description", sentMillis);
    progress = Progress.readFrom(ByteBuffer.wrap(verdict.progress().toBytes()));
    assertThat(progress).isEqualTo(verdict.progress());
    return verdict;
  }

  private static Chunk chunk(long firstSample, long timeInSamples, boolean last) {
    long time = timeInSamples * 1_000_000 / RATE;
    return new Chunk(ANNA, SampleBlock.ofCounts(firstSample, time, LENGTH, new int[LENGTH]), last);
  }
}

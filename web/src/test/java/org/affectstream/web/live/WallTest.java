package org.affectstream.web.live;

import static org.affectstream.web.testing.TestEvents.bands;
import static org.affectstream.web.testing.TestEvents.emotion;
import static org.affectstream.web.testing.TestEvents.valence;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.runtime.consent.Withdrawal;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.web.live.HeadsetState.Condition;
import org.affectstream.web.live.HeadsetState.Point;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class WallTest {
  private Instant now = Instant.ofEpochSecond(2);
  private final Wall wall = new Wall(() -> now, Wall.FORGOTTEN_AFTER);

  @Test
  void theStateIsSaidInWords() {
    assertThat(after(bands("s", 0, "BLINK")).message()).isEqualTo("No model");
    assertThat(after(emotion("s", 0, "CALIBRATING")).message()).isEqualTo("Calibrating, 12 s left");
    assertThat(after(emotion("s", 1, "NO_BASELINE")).state()).isEqualTo(Condition.NO_RESULT);
    assertThat(after(emotion("s", 2, "OK")).message()).isEqualTo("Live");
    assertThat(after(bands("s", 1, "LEAD_OFF")).message()).isEqualTo("Loose electrode: Fp1");
    assertThat(after(bands("s", 2, "RAILED")).message()).isEqualTo("Saturated electrode: Fp1");
  }

  @Test
  void aSilentHeadsetShowsNoValuesAndIsForgottenAtLast() {
    after(valence("s", 0, 0.5), emotion("s", 0, "OK"), bands("s", 0, "GOOD"));
    now = now.plus(Tile.STALE_AFTER);
    assertThat(after().valence()).isEqualTo(0.5);

    now = now.plusSeconds(1);
    HeadsetState stale = after();
    assertThat(stale.message()).isEqualTo("Stale: nothing for 5 s");
    assertThat(stale.valence()).isNull();
    assertThat(stale.results()).isEmpty();
    assertThat(stale.quality()).isEmpty();

    wall.explain(wall.unexplained().get(0), true);
    assertThat(after().state()).isEqualTo(Condition.ENDED);
    now = now.plus(Wall.FORGOTTEN_AFTER);
    wall.forgetOld();
    assertThat(wall.states()).isEmpty();
  }

  @Test
  void twoProducersWithOneHeadsetIdAreReportedAndDoNotTakeTurns() {
    after(bands("first", 0, "GOOD"), bands("second", 0, "GOOD"));
    assertThat(after().message()).isEqualTo("No model");
    for (int second = 1; second < 4; second++) {
      after(bands("second", second, "GOOD"), emotion("second", second, "OK"));
      HeadsetState state = after(bands("first", second, "GOOD"), emotion("first", second, "OK"));
      assertThat(state.session()).isEqualTo("second");
      assertThat(state.message()).startsWith("Two producers use this headset id");
      assertThat(state.results()).isEmpty();
    }

    now = now.plus(Tile.STALE_AFTER).plusSeconds(1);
    HeadsetState alone = after(bands("first", 9, "GOOD"), emotion("first", 9, "OK"));
    assertThat(alone).extracting("session", "message").containsExactly("first", "Live");
  }

  @Test
  void aForgottenPersonLeavesTheWallAndDoesNotComeBack() {
    BandsEvent theirs = bands("s", 0, "GOOD");
    after(theirs);
    wall.forget(
        new Withdrawals(Set.of(Withdrawal.of(theirs.getParticipant(), now, List.of(), Set.of()))));
    assertThat(wall.states()).isEmpty();
    wall.take(bands("s", 1, "GOOD"), 0, now);
    assertThat(wall.states()).isEmpty();
  }

  @Test
  void samplesAreNotLookedAtWhileNobodyWatches() {
    after(bands("s", 0, "GOOD"));
    now = now.plusSeconds(60);
    assertThat(wall.unexplained()).isEmpty();
    wall.states();
    assertThat(wall.unexplained()).hasSize(1);
  }

  @Test
  void resultsOfABacklogAreNotShownAsCurrent() {
    after(emotion("s", 0, "OK"));
    wall.take(bands("s", 0, "GOOD"), 0, now.minusSeconds(20));
    assertThat(after().message()).isEqualTo("Behind by 20 s");
    assertThat(after().results()).isEmpty();
  }

  @Test
  void aResultGoesWhenTheSignalLeavesItBehindOrTheSessionChanges() {
    after(emotion("s", 0, "OK"), valence("s", 0, 0.5));
    assertThat(after(bands("s", 5, "GOOD")).results()).hasSize(1);
    assertThat(after(bands("s", 6, "GOOD")).results()).isEmpty();

    HeadsetState next = after(bands("next", 0, "GOOD"));
    assertThat(next.results()).isEmpty();
    assertThat(next.valenceTrend()).isEmpty();
  }

  @Test
  void theTrendKeepsAMinuteAndLossesAreCounted() {
    IntStream.range(0, 100)
        .forEach(second -> after(bands("s", second, "GOOD"), valence("s", second, second / 100.0)));
    assertThat(after().valenceTrend())
        .hasSize(60)
        .startsWith(new Point(59, 0.4, null))
        .endsWith(new Point(0, 0.99, null));
    assertThat(after().gaps()).isZero();

    HeadsetState gapped = after(bands("s", 104, "GOOD"));
    assertThat(gapped.gaps()).isEqualTo(1);
    assertThat(gapped.missedWindows()).isEqualTo(4);
  }

  @Test
  void aFileThatKeepsItsDateIsNoticed() {
    after(bands("s", 0, "GOOD"));
    assertThat(wall.ownCalendar("h")).isEmpty();
    now = now.plus(Duration.ofDays(400));
    after(bands("next", 0, "GOOD"));
    assertThat(wall.ownCalendar("h")).contains(Duration.ofDays(-400));
  }

  private HeadsetState after(SpecificRecord... events) {
    Stream.of(events).forEach(event -> wall.take(event, 0, now));
    return wall.state("h").orElse(null);
  }
}

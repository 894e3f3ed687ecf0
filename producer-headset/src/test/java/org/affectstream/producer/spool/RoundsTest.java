package org.affectstream.producer.spool;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundsTest {
  private long now = -123;
  private final Rounds rounds = new Rounds(now);

  @ParameterizedTest
  @CsvSource({"16, 20", "320, 20", "512, 40", "800, 40", "4000, 80"})
  void roundsLieFurtherApartUnderLoad(int entriesASecond, long millis) {
    send(entriesASecond, 3);

    assertThat(Duration.ofNanos(rounds.nextAt() - now)).hasMillis(millis);
  }

  @ParameterizedTest
  @CsvSource({"5000, 66", "6000, 55", "40000, 55"})
  void aRoundThatFillsEarlyGoesSooner(int entriesASecond, long millis) {
    send(entriesASecond, 3);

    assertThat(Duration.ofNanos(rounds.nextAt() - now)).hasMillis(millis);
  }

  @Test
  void theyComeCloseAgainOnceABacklogHasGone() {
    send(20_000, 2);
    send(16, 2);

    assertThat(Duration.ofNanos(rounds.nextAt() - now)).hasMillis(20);
  }

  private void send(int entriesASecond, int seconds) {
    for (int i = 0; i < entriesASecond * seconds; i++) {
      now += 1_000_000_000L / entriesASecond;
      rounds.launched(now);
    }
  }
}

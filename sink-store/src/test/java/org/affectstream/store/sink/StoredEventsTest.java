package org.affectstream.store.sink;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StoredEventsTest {
  private static final List<String> STUDIO = List.of("studio");
  private static final Duration DAY = Duration.ofDays(1);

  private final StoredEvents stored = new StoredEvents(DAY);

  @Test
  void halfAnHourOfARoomThatIsSentAgainIsKnownAfterARestartButForItsHole() {
    LongStream.range(0, 1800).filter(s -> s != 777).forEach(s -> stored.addSecond(STUDIO, s, 0));
    StoredEvents restarted = new StoredEvents(DAY);
    restarted.startFrom(stored.changes());

    assertThat(LongStream.range(0, 1801).filter(s -> restarted.addSecond(STUDIO, s, 0)))
        .containsExactly(777L, 1800L);
  }

  @Test
  void anotherRoomHourOrDayIsNewAndTheEntriesAreBounded() {
    assertThat(LongStream.range(0, 3 * 3600)).allMatch(s -> stored.addSecond(STUDIO, s, 0));
    assertThat(stored.changes()).hasSize(60);
    assertThat(stored.addSecond(List.of("hall"), 10_000, 0)).isTrue();
    assertThat(stored.addSecond(STUDIO, 10_000, DAY.toMillis())).isFalse();
    assertThat(stored.addSecond(STUDIO, 10_000, DAY.toMillis() + 1)).isTrue();
  }
}

package org.affectstream.runtime.streams;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.junit.jupiter.api.Test;

class CommitsTest {
  private static final Duration POLL = ofMillis(20);

  private final List<Long> committedAt = new ArrayList<>();
  private long millis;
  private final Commits commits = new Commits(() -> 1_000_000 * millis);
  private final ProcessingContext task =
      (ProcessingContext)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {ProcessingContext.class},
              (proxy, method, arguments) ->
                  method.getName().equals("commit") && committedAt.add(millis));

  @Test
  void aBurstAfterAPauseGivesOneCommitAtOnce() {
    millis = 1000;
    for (int record = 0; record < 100; record++) {
      commits.request(task, ofMillis(40));
    }

    assertThat(commits.beforePoll(POLL)).isZero();
    assertThat(commits.beforePoll(POLL)).isEqualTo(POLL);
    assertThat(committedAt).containsExactly(1000L);
  }

  @Test
  void theMostUrgentRequestDecidesAndNoPollSleepsPastIt() {
    commits.request(task, ofMillis(250));
    commits.request(task, ofMillis(45));
    commits.request(task, ofMillis(250));
    pollUntil(100);
    commits.request(task, ofMillis(250));
    pollUntil(1000);

    assertThat(committedAt).containsExactly(45L, 295L);
  }

  @Test
  void aLateBurstDoesNotHoldBackTheNextButAverageSpacingHolds() {
    for (long burst : new long[] {40, 95, 120, 160, 300, 305, 330}) {
      pollUntil(burst);
      commits.request(task, ofMillis(40));
    }
    pollUntil(1000);

    assertThat(committedAt).containsExactly(40L, 95L, 120L, 160L, 300L, 305L, 340L);
  }

  @Test
  void aTaskThatHasClosedIsNotAsked() {
    commits.request(task, Duration.ZERO);
    commits.forget(task);
    pollUntil(100);

    assertThat(committedAt).isEmpty();
  }

  private void pollUntil(long end) {
    while (millis < end) {
      long waited =
          commits.beforePoll(ofMillis(Math.min(POLL.toMillis(), end - millis))).toMillis();
      millis += waited;
    }
  }
}

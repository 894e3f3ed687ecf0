package org.affectstream.runtime.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class StallWatchTest {
  @Test
  void aThreadThatWaitsWithoutEndIsInterruptedAndOneThatWorksIsNot() throws InterruptedException {
    CountDownLatch interrupted = new CountDownLatch(1);
    Thread stuck =
        new Thread(
            () -> {
              try {
                new CountDownLatch(1).await();
              } catch (InterruptedException e) {
                interrupted.countDown();
              }
            });
    stuck.setDaemon(true);
    stuck.start();
    int looks = 0;
    try (StallWatch watch = new StallWatch()) {
      watch.watch(stuck);
      watch.watch(Thread.currentThread());
      for (; looks < 1000 && stuck.isAlive(); looks++) {
        watch.look();
        stuck.join(10);
      }
    }

    assertThat(interrupted.getCount()).isZero();
    assertThat(looks).isGreaterThan(StallWatch.STILL_LOOKS);
    assertThat(Thread.interrupted()).isFalse();
  }
}

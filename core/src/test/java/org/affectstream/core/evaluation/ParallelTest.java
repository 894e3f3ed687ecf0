package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.junit.jupiter.api.Test;

class ParallelTest {
  private static final List<Integer> ITEMS = IntStream.range(0, 50).boxed().toList();

  @Test
  void nestedCallsKeepTheirOrder() {
    List<List<Integer>> products =
        Parallel.map(
            "outer",
            ITEMS,
            Feedback.NONE,
            a -> Parallel.map("inner", ITEMS, Feedback.NONE, b -> a * b));

    assertThat(products)
        .isEqualTo(ITEMS.stream().map(a -> ITEMS.stream().map(b -> a * b).toList()).toList());
  }

  @Test
  void theEarliestFailureIsReported() {
    Function<Integer, Integer> failsFromSeven =
        item -> {
          if (item >= 7) {
            throw new InputException("item " + item);
          }
          return item;
        };

    assertThatThrownBy(() -> Parallel.map("work", ITEMS, Feedback.NONE, failsFromSeven))
        .hasMessage("item 7");
  }

  @Test
  void tasksRunSideBySide() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "there is only one core");
    Phaser both = new Phaser(2);

    List<Thread> threads =
        assertTimeoutPreemptively(
            Duration.ofSeconds(60),
            () ->
                Parallel.map(
                    "work",
                    List.of(1, 2),
                    Feedback.NONE,
                    item -> {
                      both.arriveAndAwaitAdvance();
                      return Thread.currentThread();
                    }));

    assertThat(threads).doesNotHaveDuplicates();
  }
}

package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.junit.jupiter.api.Test;

class ControlsTest {
  @Test
  void oneOrderForEverybodyIsAConfound() {
    Controls controls = of(Split.BY_PARTICIPANT, "abba", "abba", "abba", "abba", "abba", "abba");

    assertThat(controls.order()).isEqualTo(1);
    assertThat(controls.confounds()).singleElement().asString().contains("order of the trials");
  }

  @Test
  void aCounterbalancedOrderIsNone() {
    Controls controls = of(Split.BY_PARTICIPANT, "abba", "baab", "aabb", "bbaa", "abab", "baba");

    assertThat(controls.order()).isLessThanOrEqualTo(0.5);
    assertThat(controls.confounds()).isEmpty();
  }

  /** Only the first trial of the second block is nearest to one of the other class. */
  @Test
  void blocksOfOneClassShowWithinAPerson() {
    Controls controls = of(Split.BY_TRIAL, "aaaaaaaaaabbbbbbbbbb");

    assertThat(controls.order()).isEqualTo(0.95);
    assertThat(controls.confounds()).singleElement().asString().contains("0.950");
  }

  @Test
  void peopleAndRecordingsOfOneClassAreNamed() {
    assertThat(of(Split.BY_PARTICIPANT, "aa", "aa", "bb", "bb").confounds())
        .anyMatch(words -> words.startsWith("Each recording holds one class"))
        .anyMatch(words -> words.startsWith("4 of 4 participants"));
  }

  /** Each word is one person's recording, with a letter for each trial. Rows go last to first. */
  private static Controls of(Split split, String... orders) {
    List<Trial> rows = new ArrayList<>();
    for (int person = 0; person < orders.length; person++) {
      String order = orders[person];
      Fixtures.Source source = Fixtures.Source.noise("r" + person, 3 * order.length());
      for (int t = order.length() - 1; t >= 0; t--) {
        rows.add(Fixtures.row("p" + person, order.substring(t, t + 1), source, 3 * t, 3 * t + 3));
      }
    }
    return Fixtures.evaluate(new Study("study.csv", rows), Fixtures.quick().build(), split)
        .controls();
  }
}

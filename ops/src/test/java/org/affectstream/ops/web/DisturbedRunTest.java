package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.core.model.Model;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.store.Archive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One run in Chromium, against real processes that are frozen, killed and started again. */
@Tag("long")
class DisturbedRunTest {
  private static final int TRIALS = 8;

  @TempDir private Path folder;
  private final int kafka = Ports.free();
  private final int registry = Ports.free();
  private final int web = Ports.free();
  private final List<Program> programs = new ArrayList<>();

  @AfterEach
  void endAll() {
    programs.forEach(Program::close);
  }

  @Test
  void aRunOutlivesADropoutAProducerRestartAndAKilledServer() throws Exception {
    // These are the shortest baseline and stimulus that can be trained on.
    Stimuli.pictures(
        folder.resolve("pictures"),
        TRIALS / 2,
        "'baselineSeconds': 30, 'whiteSeconds': 0.2, 'countdownSeconds': 0, 'stimulusSeconds': 2, 'ratingSeconds': 600");
    Path archive = folder.resolve("data/archive");
    Program up = up();
    Program producer = produce();
    try (Browser browser = Browser.start()) {
      Operator operator = new Operator(browser, "http://127.0.0.1:" + web + "/");
      String run = operator.prepare("seat-1", "anna");
      operator.press("Begin");
      operator.rate(ratingOf(0));

      operator.awaitForm();
      producer.signal("STOP");
      Thread.sleep(6000); // The wall calls a headset stale after 4 s.
      operator.rate(ratingOf(1));
      browser.awaitText(".hold", "Stale");
      producer.signal("CONT");
      operator.press("Take a new baseline");

      operator.awaitForm();
      Thread.sleep(2000); // The trial's own signal gets through; the next one's is lost.
      producer.close();
      operator.rate(ratingOf(2));
      producer = produce();
      eventually(() -> assertThat(browser.texts(".hold, .rating")).isNotEmpty());
      boolean lostOne = browser.texts(".hold").isEmpty();
      if (lostOne) {
        operator.rate(ratingOf(3));
      }
      browser.awaitText(".hold", "It is recording seat-1 now");
      operator.press("Take a new baseline");
      if (!lostOne) {
        operator.rate(ratingOf(3));
      }

      browser.awaitShown(".stimulus");
      up.close();
      operator.rate(ratingOf(4));
      browser.awaitText("#connection", "does not answer");
      up = up();
      for (int trial = 5; trial < TRIALS; trial++) {
        goOnIfHeld(operator, browser);
        operator.rate(ratingOf(trial));
      }
      operator.press("Show the results");
      browser.awaitText("#report", "Trials saved");
      if (lostOne) {
        browser.awaitText("#report", "7 of 8");
        operator.press("Repeat 1 trial");
        operator.press("Go on");
        operator.rate(ratingOf(3));
        operator.press("Show the results");
      }
      browser.awaitText("#report", "8 of 8");
      operator.press("Train this person's model");
      browser.awaitText(".trained", "Published");
      System.out.println("a trial lost its signal: " + lostOne + "; " + browser.texts(".trained"));

      producer.stop();
      up.stop();
      up();
      browser.driver().navigate().refresh();
      browser.awaitText(".trained", "Published");
      assertThat(browser.texts("#report").get(0)).contains("8 of 8");

      List<Operator.Archived> trials = Operator.archived(archive, run);
      assertThat(trials)
          .extracting(Operator.Archived::inWords)
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, TRIALS)
                  .mapToObj(trial -> "anna rated " + ratingOf(trial))
                  .toList());
      assertThat(trials)
          .allMatch(each -> each.trial().endSample() - each.trial().firstSample() >= 2 * 512);
      Model model = ArchivedModels.of(Archive.open(archive)).published().get(0).model();
      assertThat(model.participant()).isEqualTo("anna");
      assertThat(model.data().trials()).isEqualTo(TRIALS);
    }
  }

  private static int ratingOf(int trial) {
    return 1 + trial % 5;
  }

  /** Whether the stages are back within the run's patience depends on the machine. */
  private static void goOnIfHeld(Operator operator, Browser browser) {
    eventually(() -> assertThat(browser.texts(".hold, .rating")).isNotEmpty());
    if (!browser.texts(".hold").isEmpty()) {
      operator.press("Take a new baseline");
    }
  }

  private Program up() {
    Program up =
        start(
            "up",
            "--data",
            folder.resolve("data"),
            "--kafka-port",
            kafka,
            "--registry-port",
            registry,
            "--web-port",
            web,
            "--experiment",
            folder.resolve("pictures/experiment.json"));
    up.awaitReady();
    return up;
  }

  private Program produce() {
    return start(
        "produce",
        "simulate",
        "--headset",
        "seat-1",
        "--participant",
        "seat-1",
        "--spool",
        folder.resolve("spool"),
        "--kafka",
        "127.0.0.1:" + kafka,
        "--registry",
        "http://127.0.0.1:" + registry);
  }

  private Program start(Object... arguments) {
    Program program = Program.start(Cli.process(arguments));
    programs.add(program);
    return program;
  }
}

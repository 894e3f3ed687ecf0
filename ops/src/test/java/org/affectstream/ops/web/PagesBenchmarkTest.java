package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Prints the figures of docs/web.md and docs/experiment.md. It wants a quiet machine, and asserts
 * no speed.
 */
@Tag("long")
class PagesBenchmarkTest {
  private static final int TRIALS = 40;
  private static final int WATCH_SECONDS = 20;

  /**
   * Chromium tells when a picture reached the display; timeOrigin makes that a date on this
   * computer.
   */
  private static final String NOTE_PRESENTATIONS =
      """
      window.presented = [];
      new PerformanceObserver(list => list.getEntries().forEach(entry =>
        presented.push(performance.timeOrigin + (entry.presentationTime || entry.renderTime)))).observe({type: 'element'});
      """;

  private static final String FRAME_INTERVALS =
      """
      return (async () => {
        const intervals = [];
        let last = await new Promise(requestAnimationFrame);
        for (const end = last + 1000 * arguments[0]; last < end; ) {
          const now = await new Promise(requestAnimationFrame);
          intervals.push(now - last);
          last = now;
          scrollTo(0, (intervals.length * 4) % document.body.scrollHeight);
        }
        return intervals;
      })();
      """;

  private static final String WHEN_LOOSE =
      """
      return new Promise(function look(resolve) {
        requestAnimationFrame(() =>
          document.querySelector('.tile[data-state=LOOSE]') ? resolve(Date.now()) : look(resolve));
      });
      """;

  @TempDir private Path folder;

  @Test
  void markerAgainstFrame() throws Exception {
    Experiment quick =
        Stimuli.pictures(
            folder.resolve("pictures"),
            TRIALS / 2,
            "'baselineSeconds': 0, 'whiteSeconds': 0.3, 'countdownSeconds': 0.3, 'stimulusSeconds': 0.3, 'ratingSeconds': 0.1");
    try (Browser browser = Browser.start();
        Lab lab = new Lab(TestCluster.shared(), folder, quick)) {
      lab.play(SimulatedPeople.headsets(1, 1));
      eventually(() -> assertThat(new Client(lab.web).json("/api/headsets")).hasSize(1));
      browser.open(lab.web.url() + "experiment");
      browser.awaitShown("#seats td > input").sendKeys("p01");
      browser.click("#prepare");
      browser.awaitText("#stage", "Welcome");
      browser.run(NOTE_PRESENTATIONS);
      browser.click("#stage button");
      List<Double> onsets =
          onsets(lab.cluster.await(Topic.MARKERS, markers -> onsets(markers).size() == TRIALS));
      browser.awaitText("#stage", "Thank you");

      double[] frames = numbers(browser.run("return presented"));
      assertThat(frames).hasSize(TRIALS);
      double[] errors =
          IntStream.range(0, TRIALS)
              .mapToDouble(trial -> onsets.get(trial) - frames[trial])
              .toArray();
      print("marker minus presented frame, ms", errors);
      print("its size, ms", Arrays.stream(errors).map(Math::abs).toArray());
    }
  }

  @Test
  void wallOfTwoHundred() throws Exception {
    try (Browser browser = Browser.start();
        Lab lab = new Lab(TestCluster.shared(), folder, Experiment.withPlaceholders())) {
      SimulatedModel.activateOn(lab.cluster.settings());
      SimulatedHeadset probe = new SimulatedHeadset("probe", "probe", 1);
      lab.play(
          Stream.concat(SimulatedPeople.premadeHeadsets(199, 1).stream(), Stream.of(probe))
              .toList());
      eventually(
          () ->
              assertThat(new Client(lab.web).json("/api/headsets").findValuesAsText("state"))
                  .hasSize(200)
                  .containsOnly("OK"));
      long before = feedNanos();
      Thread.sleep(WATCH_SECONDS * 1000L);
      System.out.printf(
          Locale.ROOT,
          "no page open: the web stage takes %.1f %% of a core%n",
          (feedNanos() - before) / 1e7 / WATCH_SECONDS);

      browser.open(lab.web.url());
      eventually(() -> assertThat(browser.texts(".tile")).hasSize(200));
      print(
          "frame interval while scrolling, ms",
          numbers(browser.run(FRAME_INTERVALS, WATCH_SECONDS)));

      double[] delays = new double[10];
      for (int i = 0; i < delays.length; i++) {
        Thread.sleep(100L * i); // to meet every phase of the one-second windows
        long loosened = System.currentTimeMillis();
        probe.loosen(Site.of("Fp1"));
        delays[i] = ((Number) browser.run(WHEN_LOOSE)).doubleValue() - loosened;
        probe.reattach(Site.of("Fp1"));
        eventually(() -> assertThat(browser.texts(".tile[data-state=LOOSE]")).isEmpty());
      }
      print("from loosening to the wall, ms", delays);
    }
  }

  private static List<Double> onsets(List<Marker> markers) {
    return markers.stream()
        .filter(marker -> marker.getKind() == MarkerKind.STIMULUS)
        .map(marker -> Times.micros(marker.getTime()) / 1000.0)
        .toList();
  }

  private static long feedNanos() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("web-"))
        .mapToLong(thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()))
        .sum();
  }

  private static double[] numbers(Object list) {
    return ((List<?>) list)
        .stream().mapToDouble(number -> ((Number) number).doubleValue()).toArray();
  }

  private static void print(String what, double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    int n = sorted.length;
    System.out.printf(
        Locale.ROOT,
        "%s: least %.1f, median %.1f, 95th percentile %.1f, most %.1f (n = %d)%n",
        what,
        sorted[0],
        sorted[n / 2],
        sorted[(int) (0.95 * (n - 1))],
        sorted[n - 1],
        n);
  }
}

package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Damaged files, loose electrodes, the keyboard and a restarted server, in Chromium. */
class RunPagesTest {
  private static final String QUICK =
      "'baselineSeconds': 0, 'whiteSeconds': 0, 'countdownSeconds': 0, 'stimulusSeconds': 2, 'ratingSeconds': 600";

  @TempDir private static Path folder;
  private static Browser browser;
  private static Lab lab;

  @BeforeAll
  static void open() {
    browser = Browser.start();
    TestCluster cluster =
        new TestCluster(TestCluster.shared().settings().with("commit.interval.ms", "400"));
    lab = new Lab(cluster, folder, Experiment.withPlaceholders());
  }

  @AfterAll
  static void close() {
    try (Browser unusedBrowser = browser;
        Lab unusedLab = lab) {
      browser.open("about:blank");
    }
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.errors()).allMatch(error -> error.contains("Failed to load resource"));
  }

  @Test
  void damagedFilesAndALooseElectrodeAreNamedAndGotPast() throws Exception {
    SimulatedHeadset headset = new SimulatedHeadset("seat", "last", 1);
    Lab.Playing producer = lab.play(List.of(headset));
    Path pictures = folder.resolve("pictures");
    Stimuli.pictures(pictures, 2, QUICK + ", 'scale': 9, 'ratings': ['arousal']");
    byte[] whole = Files.readAllBytes(pictures.resolve("sad1.png"));
    Files.write(pictures.resolve("sad1.png"), Arrays.copyOf(whole, whole.length / 2));
    Files.write(pictures.resolve("stray.png"), whole);
    Files.writeString(
        pictures.resolve("norms.csv"),
        Files.readString(pictures.resolve("norms.csv")) + "absent,6\n");
    WebOptions options =
        new WebOptions(
            Ports.LOOPBACK,
            Ports.free(),
            null,
            Experiment.read(pictures.resolve("experiment.json")));
    WebStage web = lab.serve(options);
    try {
      Operator operator = new Operator(browser, web.url());
      browser.open(web.url() + "experiment");
      browser.awaitText("#checked", "can show 3 of the 4");
      browser.awaitText("#damaged", "sad1.png");
      assertThat(browser.texts("#unmatched").get(0)).contains("absent", "stray.png");
      browser.click("details:has(#gallery) summary");
      browser.photograph("stimuli");

      String run = operator.prepare("seat", "anna");
      Path first = pictures.resolve(state(web, run).path("next").asText());
      Files.writeString(first, "no picture");
      operator.press("Begin");
      browser.awaitText("#stage .notice", first.getFileName().toString());
      browser.photograph("fault");
      operator.press("Skip the next");
      operator.press("Go on");
      browser.awaitShown(".stimulus");
      headset.loosen(Site.of("Fp2"));
      operator.awaitForm();
      assertThat(keyed(Keys.ARROW_LEFT)).isEqualTo("5");
      assertThat(keyed("1", Keys.ARROW_LEFT, Keys.ARROW_DOWN, Keys.ARROW_UP)).isEqualTo("1");
      assertThat(keyed("8", "9", Keys.ARROW_RIGHT)).isEqualTo("9");
      browser.photograph("rating-nine");
      eventually(
          () -> assertThat(new Client(lab.web).get("/api/headsets").body()).contains("LOOSE"));
      browser.press(Keys.ENTER);
      browser.awaitText(".hold", "Loose, flat or saturated: Fp2");
      browser.photograph("loose");
      headset.reattach(Site.of("Fp2"));

      web.close();
      web = lab.serve(options);
      operator.press("Take a new baseline");
      operator.rate(2);
      operator.press("Show the results");
      browser.awaitText("#report", "Mean arousal");
      JsonNode seat = state(web, run).at("/seats/0");
      assertThat(seat.path("results").findValuesAsText("signal"))
          .containsExactly("LOOSE", "USABLE");
      browser.awaitText("#report", "Without: " + seat.at("/results/0/stimulus").asText());
      browser.photograph("lacking");

      operator.press("Repeat 1 trial");
      operator.press("Go on");
      operator.rate(7);
      operator.press("Show the results");
      browser.awaitText("#report", "2 of 2");
      assertThat(state(web, run).at("/seats/0/results").findValuesAsText("arousal"))
          .containsExactly("7.0", "2.0");
      browser.open("about:blank");
    } finally {
      web.close();
      producer.end();
    }
  }

  @Test
  void aRestartedServerShowsNothingOldAndSaysThatItsTokenChanged() throws Exception {
    int port = Ports.free();
    String token = "first-token-0123456789";
    Experiment none = Experiment.withPlaceholders();
    Lab.Playing producer = lab.play(List.of(new SimulatedHeadset("h", "p01", 1)));
    try (WebStage web = lab.serve(new WebOptions(Ports.LOOPBACK, port, token, none))) {
      browser.open(web.url() + "?token=" + token);
      browser.awaitText(".tile", "p01");
      browser.awaitText("#empty", "--prefix " + lab.cluster.settings().prefix());
      browser.awaitShown("#filter").sendKeys("nobody");
      browser.awaitText("#unmatched", "nobody");
      browser.open(web.url() + "headset?id=h");
      browser.awaitShown("#electrodes .electrode.good");
      producer.end();
      List<String> states = new ArrayList<>();
      eventually(
          () -> {
            states.add(new Client(lab.web).json("/api/headset?id=h").path("state").asText());
            assertThat(states).contains("ENDED");
          });
      assertThat(states).doesNotContain("STALE");
    }
    String next = "second-token-0123456789";
    try (WebStage web = lab.serve(new WebOptions(Ports.LOOPBACK, port, next, none))) {
      browser.awaitText("#connection", "token has changed");
      browser.run(
          "return fetch(arguments[0]).then(answer => answer.status)", web.url() + "?token=" + next);
      browser.awaitText("#status", "Nothing has been heard");
      assertThat(browser.texts("#electrodes .electrode, #valence .big, #results *")).isEmpty();
      browser.open("about:blank");
    }
  }

  @Test
  void theNamesOfNineteenSitesCoverNeitherEachOtherNorASign() throws Exception {
    browser.open(lab.web.url() + "models");
    Object boxes =
        browser.run(
            """
            return (async () => {
              const style = Object.assign(document.createElement('link'), {rel: 'stylesheet', href: '/static/css/live.css'});
              await new Promise(loaded => document.head.append(Object.assign(style, {onload: loaded})));
              const sites = 'Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2'.split(' ');
              const {head} = await import('/static/js/common/head.js');
              const holder = Object.assign(document.createElement('div'), {id: 'electrodes'});
              holder.append(head({sites, quality: sites.map(() => 'GOOD')}, true));
              document.body.prepend(holder);
              const all = [...holder.querySelectorAll('text, .electrode')].map(each => each.getBBox());
              const meet = (a, b) => a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
              return [all.length, all.filter(a => all.some(b => meet(a, b))).length];
            })();
            """);
    browser.photograph("nineteen");
    assertThat(boxes).isEqualTo(List.of(2 * 19L, 0L));
  }

  private static JsonNode state(WebStage web, String run) throws IOException {
    return new Client(web).json("/api/runs/" + run);
  }

  private static Object keyed(CharSequence... keys) {
    browser.press(keys);
    return browser.run("return document.querySelector('.rating :checked').value");
  }
}

package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.model.Model;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ways through the pages that are seldom taken and slow to reach, in Chromium. */
@Tag("long")
class RareFaultsTest {
  @TempDir private Path folder;
  private Browser browser;
  private Lab lab;

  @BeforeEach
  void open() throws IOException {
    browser = Browser.start();
    Path file =
        Files.writeString(
            folder.resolve("rehearsal.json"),
            """
            {"baselineSeconds": 0, "whiteSeconds": 0, "countdownSeconds": 0, "stimulusSeconds": 2,
             "ratingSeconds": 600, "trialsPerClass": 3}
            """);
    TestCluster cluster =
        new TestCluster(TestCluster.shared().settings().with("commit.interval.ms", "400"));
    lab = new Lab(cluster, folder, Experiment.read(file));
  }

  @AfterEach
  void close() {
    try (Lab unusedLab = lab;
        Browser unusedBrowser = browser) {
      assertThat(browser.errors()).allMatch(error -> error.contains("Failed to load resource"));
    }
  }

  @Test
  void aRehearsalWithADeadElectrodeAndAHeadsetThatDiesAtTheEndIsTrained() throws Exception {
    SimulatedHeadset headset = new SimulatedHeadset("seat", "last", 1);
    headset.loosen(Site.of("O1"));
    Lab.Playing producer = lab.play(List.of(headset));
    Operator operator = new Operator(browser, lab.web.url());
    Client researcher = new Client(lab.web);
    String run = operator.prepare("seat", "anna");
    operator.press("Begin");
    operator.press("Do without O1");
    operator.press("Take a new baseline");
    operator.awaitForm();
    researcher.post("/api/runs/" + run + "/pause", "{}");
    browser.awaitText("#stage", "1 of 6 are done");
    browser.photograph("paused");
    operator.press("Go on");
    for (int trial = 0; trial < 5; trial++) {
      operator.rate(3);
    }
    browser.awaitShown(".stimulus");
    producer.end();
    operator.rate(3);
    operator.press("Show the results");
    browser.awaitText("#report", "5 of 6");

    lab.flushArchive();
    operator.press("Train a rehearsal model");
    browser.awaitText(".trained", "Published");
    assertThat(browser.texts(".trained").get(0)).doesNotContain("promote", " --");
    Model model = ModelCatalog.read(lab.cluster.settings()).published().get(0).model();
    assertThat(model.name()).isEqualTo("rehearsal");
    assertThat(model.sites()).hasSize(7).doesNotContain(Site.of("O1"));
    // The last trial is a row of the study if any of its samples came before the end.
    assertThat(model.data().trials()).isBetween(5, 6);
  }

  @Test
  void aRollbackGoesThroughWhileAPromotionIsAwaited() {
    SimulatedModel.activateOn(lab.cluster.settings());
    Model active = SimulatedModel.activateUnscreenedOn(lab.cluster.settings());
    Operator operator = new Operator(browser, lab.web.url());
    browser.open(lab.web.url() + "models");
    browser.run(
        """
        const direct = window.fetch;
        window.fetch = (url, how) => url === '/api/promotions' ? new Promise(() => {}) : direct(url, how);
        """);

    operator.press("Promote");
    operator.press("Roll back");
    browser.driver().switchTo().alert().accept();

    browser.awaitText("#rolled", "Rolled back to");
    eventually(
        () -> assertThat(ModelCatalog.read(lab.cluster.settings()).isActive(active)).isFalse());
  }
}

package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.scenes.Audience;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.send.Seating;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The Archive and review pages, on one session of 142 s that lost Fp1 from 60 s to 90 s. */
class ReviewPagesTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @TempDir static Path folder;

  private static Lab lab;
  private static Client client;
  private static Model first;
  private static Model second;
  private static ArchivedSession session;

  @BeforeAll
  static void record() {
    TestCluster cluster = TestCluster.shared();
    first = SimulatedModel.activateOn(cluster.settings());
    second =
        Training.train(SimulatedPeople.study(2, 9), TrainingSettings.defaults(), Feedback.NONE);
    try (ModelPublisher publisher = new ModelPublisher(cluster.settings())) {
      publisher.publish(second);
    }
    lab = new Lab(cluster, folder, Experiment.withPlaceholders());
    client = new Client(lab.web);
    SimulatedHeadset headset = new SimulatedHeadset("seat-1", "anna", 1);
    headset.loosen(Site.of("Fp1"), 60, 90);
    try (ChunkSender sender = new ChunkSender(cluster.settings());
        Player player =
            new Player(List.of(headset), new Seating(sender, id -> "studio", Feedback.NONE))) {
      player.play(142, Player.FULL_SPEED);
    }
    String id = cluster.await(Topic.VALENCE, 141).get(0).getSession();
    Cli.ok(
        cluster.command("mark", "--session", id, "--sample", 512 * 50, "--note", "door " + MARKUP));
    Audience others = new Audience(1);
    others.add("noisy", 142).noisy(60, 90);
    others.add("gappy", 142).lost(60, 90);

    try (ChunkSender sender = new ChunkSender(cluster.settings())) {
      others.send(sender);
    }
    cluster.await(Topic.BANDS, 141 * 3 - 31);
    eventually(
        () -> {
          lab.flushArchive();
          assertThat(client.json("/api/sessions").get("sessions"))
              .hasSize(3)
              .allMatch(each -> each.get("ended").asBoolean() && each.get("usable").isNumber());
        });
    lab.flushArchive();
    session = Archive.open(lab.archive).session(id);
  }

  @AfterAll
  static void stop() {
    lab.close();
  }

  @Test
  void usableIsTheShareOfWindowsThatCouldGiveAResult() throws Exception {
    for (String person : List.of("anna", "noisy", "gappy")) {
      JsonNode found = client.json("/api/sessions?search=" + person).at("/sessions/0");
      assertThat(found.get("usable").asDouble()).as(person).isCloseTo(110 / 141.0, within(1e-9));
      assertThat(found.get("quality").asDouble()).as("as released").isGreaterThan(0.97);
    }
  }

  @Test
  void aSessionIsFoundReviewedAndRevised() throws Exception {
    try (Browser browser = Browser.start()) {
      browser.open(lab.web.url() + "archive");
      browser.awaitText("#rooms", "studio");
      browser.photograph("archive");
      browser.awaitShown("#search").sendKeys("DOOR");
      browser.awaitText("#summary", "1 session for");
      browser.awaitText("#sessions", "door " + MARKUP);
      browser.awaitText("#sessions .usable", "78 %");
      browser.click("#sessions a[href^='/review']");

      browser.awaitText("#marks", "door " + MARKUP);
      browser.awaitText("#chart", "Valence");
      assertThat(browser.texts("#chart .trace")).hasSize(8);
      assertThat(browser.texts("#chart .grade-x")).hasSize(1);

      browser.click("#overlay option[value='" + second.id() + "']");
      browser.awaitText("#agreement", "the two models give the same label in");
      browser.photograph("review");
      zoomAndPlay(browser);
      revise(browser);
      assertThat(browser.errors()).isEmpty();
    }
    eventually(
        () -> {
          lab.flushArchive();
          assertThat(Archive.open(lab.archive).study(StudyOptions.DEFAULTS).trials())
              .extracting(row -> row.start() + " " + row.end() + " " + row.label())
              .contains("31.0 35.0 corrected", "37.0 41.0 " + MARKUP)
              .noneMatch(row -> row.startsWith("30.0") || row.startsWith("36.0"));
        });
  }

  @Test
  void theArchivePageRefreshesAndSaysWhenTheServerIsAway(@TempDir Path own) throws Exception {
    Audience one = new Audience(1);
    one.add("early", 5);
    one.store(own);
    try (Browser browser = Browser.start()) {
      try (WebStage stage =
          WebStage.start(
              lab.cluster.settings(), own, WebOptions.local(Experiment.withPlaceholders()))) {
        browser.open(stage.url() + "archive");
        browser.awaitText("#sessions", "early");
        Audience next = new Audience(2);
        next.add("later", 5);
        next.store(own);
        browser.awaitText("#sessions", "later");
      }
      browser.awaitText("#connection", "does not answer. This list may be old");
    }
  }

  @Test
  void aModelLaidOverItselfGivesWhatWasArchived() throws Exception {
    String overlay =
        "{\"session\": \"%s\", \"model\": \"%s\"}".formatted(session.name(), first.id());
    assertThat(client.post("/api/review/overlays", overlay).statusCode()).isEqualTo(202);
    String path =
        "/api/review/view?id=%s&name=%s&overlay=%s"
            .formatted(session.name(), first.name(), first.id());

    eventually(() -> assertThat(client.get(path).statusCode()).isEqualTo(200));

    JsonNode view = client.json(path);
    assertThat(view.get("overlay")).isEqualTo(view.get("model"));
    assertThat(view.at("/agreement/kappa").asDouble()).isEqualTo(1);
    assertThat(view.at("/agreement/valenceCorrelation").asDouble()).isCloseTo(1, within(1e-12));
  }

  @Test
  void aStretchIsExportedAndOneWithoutSignalIsNamed(@TempDir Path own) throws Exception {
    Path file = own.resolve("stretch.bdf");
    client.download("/api/session.bdf?from=48&to=52&id=" + session.name(), file);

    try (Recording stretch = Recordings.source(file, ReadOptions.NONE).open(Feedback.NONE);
        Recording whole = session.open(Feedback.NONE)) {
      SampleBlock start = stretch.next();
      SampleBlock original = whole.next();
      while (original.firstSample() < 48 * 512) {
        original = whole.next();
      }
      assertThat(stretch.info().layout().channels().get(2).microvolts(start.stored(2, 5)))
          .isCloseTo(
              session.info().layout().channels().get(2).microvolts(original.stored(2, 5)),
              within(0.03));
      long samples = start.length();
      for (SampleBlock block = stretch.next(); block != null; block = stretch.next()) {
        samples += block.length();
      }
      assertThat(samples).isEqualTo(4 * 512);
      assertThat(stretch.annotations())
          .anyMatch(note -> note.sample() == 2 * 512 && note.text().startsWith("door"));
    }
    String gappy = "?id=gappy-0&from=70&to=80";
    assertThat(client.get("/api/session.bdf" + gappy).body())
        .contains("no signal from 70 s to 80 s");
    assertThat(client.json("/api/review/view" + gappy).get("notice").asText())
        .isEqualTo("There is no signal from 70 s to 80 s.");
    assertThat(client.get("/api/review/view?id=gappy-0&from=500&to=600").body())
        .contains("the session lasts 142 s");
    assertThat(client.get("/api/review/view?id=gappy-0&from=NaN").statusCode()).isEqualTo(400);
    assertThat(client.get("/api/review?id=gap").statusCode()).isEqualTo(404);
    assertThat(
            client
                .post("/api/review/trials", "{\"session\": \"gappy-0\", \"key\": \"1/x\"}")
                .body())
        .contains("no such trial");
  }

  private static void zoomAndPlay(Browser browser) throws Exception {
    WebElement chart = browser.awaitShown("#chart");
    new Actions(browser.driver())
        .moveToElement(chart, -300, 0)
        .clickAndHold()
        .moveByOffset(100, 0)
        .release()
        .perform();
    browser.click("#show");
    eventually(
        () -> assertThat(shown(browser, "to") - shown(browser, "from")).isBetween(8.0, 16.0));
    browser.photograph("review-close");
    double end = shown(browser, "to");
    browser.click("#speed option[value='16']");
    browser.click("#play");
    eventually(() -> assertThat(shown(browser, "from")).isGreaterThanOrEqualTo(end - 0.01));
    browser.run("if (play.textContent === 'Pause') play.click()");
    Thread.sleep(500);
    List<String> paused = browser.texts("#readout");
    Thread.sleep(300);
    assertThat(browser.texts("#readout")).isEqualTo(paused);
  }

  private static void revise(Browser browser) {
    browser.click("#trials tr:nth-child(2) .correct");
    fillIn(browser, "31", "35", "corrected");
    browser.awaitText("#saved", "Corrected");
    browser.click("#trials tr:nth-child(3) .exclude");
    browser.driver().switchTo().alert().accept();
    browser.awaitText("#marks", "Excluded in review");
    fillIn(browser, "37", "41", MARKUP);
    browser.awaitText("#trials", MARKUP);
    browser.driver().navigate().refresh();
    browser.awaitText("#trials", "corrected");
    assertThat(browser.texts("main img")).isEmpty();
  }

  private static void fillIn(Browser browser, String from, String to, String label) {
    String all = Keys.chord(Keys.CONTROL, "a");
    browser.awaitShown("#from").sendKeys(all, from);
    browser.awaitShown("#to").sendKeys(all, to);
    browser.awaitShown("#label").sendKeys(all, label, Keys.ENTER);
  }

  private static double shown(Browser browser, String end) {
    return Double.parseDouble(String.valueOf(browser.run("return chart.dataset." + end)));
  }
}

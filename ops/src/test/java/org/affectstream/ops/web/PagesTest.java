package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Model;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.label.PlacedMarker;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/**
 * A day in the lab, in real Chromium. The tests share one browser and one pipeline, and run in
 * order.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PagesTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>/../&\"";
  private static final int TRIALS = 6;
  private static final String SHORTENED =
      "'baselineSeconds': 0.5, 'whiteSeconds': 0.1, 'countdownSeconds': 0.1, 'stimulusSeconds': 3, 'ratingSeconds': 120";

  @TempDir private static Path folder;
  private static Browser browser;
  private static Lab lab;
  private static List<SimulatedHeadset> headsets;

  @BeforeAll
  static void open() throws IOException {
    browser = Browser.start();
    // Fewer commits leave a slow machine enough time for the browser.
    TestCluster cluster =
        new TestCluster(TestCluster.shared().settings().with("commit.interval.ms", "400"));
    lab =
        new Lab(
            cluster, folder, Stimuli.pictures(folder.resolve("pictures"), TRIALS / 2, SHORTENED));
  }

  @AfterAll
  static void close() {
    try (Browser unusedBrowser = browser;
        Lab unusedLab = lab) {
      headsets = List.of();
    }
  }

  @AfterEach
  void nothingWentWrongInThePage() {
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  @Order(1)
  void theWallFollowsHeadsetsFromNoneToResults() throws Exception {
    browser.open(lab.web.url());
    assertThat(browser.awaitShown("#empty").getText()).contains("affect produce simulate");
    browser.photograph("empty");

    headsets =
        IntStream.rangeClosed(1, 8)
            .mapToObj(i -> new SimulatedHeadset("sim-" + i, "p0" + i, 1))
            .toList();
    lab.play(headsets);
    eventually(
        () ->
            assertThat(browser.texts(".tile"))
                .hasSize(8)
                .allMatch(tile -> tile.contains("No model") && tile.contains("simulated")));

    SimulatedModel.activateOn(lab.cluster.settings());
    eventually(
        () ->
            assertThat(browser.texts(".tile"))
                .allMatch(tile -> tile.matches(".*(happy|neutral|sad)\\d+ %.*\\d\\.\\d\\d.*Live")));
  }

  @Test
  @Order(2)
  void markupStaysTextAndAnEndedSessionSortsLast() throws Exception {
    Lab.Playing visitor = lab.play(List.of(new SimulatedHeadset(MARKUP, "<b>p</b>", 1)));
    browser.awaitText(".tile", "<b>p</b>" + MARKUP);
    assertThat(browser.texts("main img, main b")).isEmpty();

    browser.click(".tile[href*=onerror]");
    browser.awaitText("#identity", MARKUP);
    browser.awaitShown("#note").sendKeys("<i>sneezed</i>", Keys.ENTER);
    browser.awaitText("#markers", "<i>sneezed</i>");
    assertThat(browser.texts("main img, main b, main i")).isEmpty();

    visitor.end();
    browser.open(lab.web.url());
    browser.awaitText(".tile:last-child", "Ended");
    assertThat(browser.texts(".tile:last-child").get(0)).contains(MARKUP, "no emotion result");
  }

  @Test
  @Order(3)
  void aHeadsetsPageShowsItsSignalAloneAndStartsASession() throws Exception {
    browser.open(lab.web.url() + "headset?id=sim-2");
    browser.awaitShown("#traces canvas");
    browser.awaitText("#bands", "alpha");
    browser.awaitText("#asymmetry", "Fp1/Fp2");
    browser.awaitText("#results", "chance 0.33");
    browser.awaitText("#stream", "8 channels at 512 Hz");
    Client client = new Client(lab.web);
    String session = client.json("/api/headset?id=sim-2").path("session").asText();
    try (Stream<String> lines = client.lines("/api/streams/headset?id=sim-2")) {
      assertThat(lines.filter(line -> line.contains("microvolts")).limit(20))
          .hasSize(20)
          .allMatch(line -> line.contains(session));
    }
    try (Stream<String> lines = client.lines("/api/streams/wall")) {
      assertThat(lines.limit(12)).noneMatch(line -> line.contains("microvolts"));
    }
    browser.photograph("headset");

    browser.awaitShown("#wearer").sendKeys("p12", Keys.ENTER);
    browser.awaitText("#participant", "p12");
    browser.awaitText("#status", "Calibrating, ");
  }

  /**
   * In signal time, which a slow machine does not stretch. PagesBenchmarkTest takes the wall
   * clock's.
   */
  @Test
  @Order(4)
  void aLoosenedElectrodeShowsFirstWithinThreeSeconds() throws Exception {
    browser.open(lab.web.url());
    headsets.get(5).loosen(Site.of("Fp2"));
    browser.awaitText(".tile:first-child", "Loose electrode: Fp2");
    assertThat(browser.texts(".tile:first-child").get(0)).contains("sim-6");
    assertThat(browser.texts(".tile .electrode.loose")).hasSize(1);

    long loosened =
        lab.cluster.read(Topic.SAMPLES).stream()
            .filter(chunk -> chunk.getLeadOff().contains(true))
            .findFirst()
            .orElseThrow()
            .getFirstSample();
    BandsEvent told =
        lab.cluster.read(Topic.BANDS).stream()
            .filter(bands -> bands.getQuality().contains("LEAD_OFF"))
            .findFirst()
            .orElseThrow();
    assertThat((told.getFirstSample() + told.getLength() - loosened) / told.getRate())
        .isBetween(0.0, 2.0);
    browser.photograph("wall");

    headsets.get(5).reattach(Site.of("Fp2"));
    browser.awaitText(".tile:first-child", "sim-1");
  }

  @Test
  @Order(5)
  void aShortenedExperimentSurvivesAReloadAndEndsInATrainedModel() throws Exception {
    prepare(lab.web, "sim-1");
    browser.photograph("welcome");
    browser.press(Keys.ENTER);
    for (int trial = 0; trial < TRIALS; trial++) {
      browser.awaitShown("#stage form");
      if (trial == 2) {
        eventually(() -> assertThat(marked("sim-1", MarkerKind.TRIAL)).hasSize(1 + 3));
        browser.driver().navigate().refresh();
        browser.awaitText("#stage", "3 of 6 are done");
        browser.click("#stage button");
        browser.awaitShown("#stage form");
        browser.photograph("rating");
      }
      awaitRatingKeys();
      int shown = trial + 1;
      eventually(() -> assertThat(marked("sim-1", MarkerKind.STIMULUS)).hasSize(shown));
      browser.press(
          marked("sim-1", MarkerKind.STIMULUS).get(trial).getText().startsWith("glad") ? "5" : "2",
          Keys.ENTER);
      eventually(() -> assertThat(marked("sim-1", MarkerKind.RATING)).hasSize(shown));
    }
    browser.awaitText("#stage", "Thank you");
    browser.click("#stage button");
    // Two tied groups of three against six ranks in their order: rho is sqrt(13.5 / 17.5).
    browser.awaitText("#report", "+0.88");
    assertThat(browser.texts(".plot circle")).hasSize(TRIALS);

    lab.flushArchive();
    browser.click("#report button");
    browser.awaitText(".trained", "Published");

    Model model = ownModel();
    assertThat(model.participant()).isEqualTo("p01");
    assertThat(model.classes()).containsExactly("negative", "positive");
    assertThat(model.data().trials()).isEqualTo(TRIALS);
    assertEveryMarkerIsArchived();
  }

  @Test
  @Order(6)
  void modelsAreReportedJudgedAndRolledBack() throws Exception {
    Client client = new Client(lab.web);
    Model general = SimulatedModel.activateOn(lab.cluster.settings());
    assertThat(client.get("/api/models/" + ownModel().id() + "/report").body())
        .contains("affectstream evaluation");
    browser.open(lab.web.url() + "api/models/" + general.id() + "/report");
    browser.awaitText("header", "chance is 0.333");
    browser.photograph("report");
    browser.errors(); // A report has no icon, and the browser asks for one.

    browser.open(lab.web.url() + "models");
    browser.awaitText("#models section:last-child", "valence, for participant p01");
    browser.click("#models section:last-child button");
    // The simulated brain does not see the pictures.
    browser.awaitText("#outcome", "was not promoted");
    browser.photograph("models");

    browser.click("#models section:first-child button");
    browser.driver().switchTo().alert().accept();
    browser.awaitText("#outcome", "No model is active as emotion");
    assertThat(ModelCatalog.read(lab.cluster.settings()).active())
        .allMatch(role -> role.model() == null);
    assertThat(client.post("/api/rollbacks", "{\"model\": \"" + general.id() + "\"}").body())
        .contains("is not active");
  }

  @Test
  @Order(7)
  void aSessionDownloadsAsBdf() throws Exception {
    lab.flushArchive();
    browser.open(lab.web.url() + "archive");
    browser.awaitText("#sessions", MARKUP);
    browser.photograph("archive");
    ArchivedSession session =
        Archive.open(lab.archive).sessions().stream()
            .filter(each -> each.info().headset().equals(MARKUP))
            .findFirst()
            .orElseThrow();
    String path =
        "/api/session.bdf?id=" + URLEncoder.encode(session.name(), StandardCharsets.UTF_8);
    assertThat(browser.texts("a[href='" + path + "']")).hasSize(1);

    var download = new Client(lab.web).download(path, folder.resolve("session.bdf"));

    assertThat(download.headers().firstValue("Content-Disposition").orElseThrow())
        .matches("attachment; filename=\"[\\w-]+\\.bdf\"");
    try (Recording recording =
        Recordings.source(download.body(), ReadOptions.NONE).open(Feedback.NONE)) {
      assertThat(recording.info().layout().sites()).isEqualTo(Site.HEADSET);
      long samples = 0;
      for (SampleBlock block = recording.next(); block != null; block = recording.next()) {
        samples += block.length();
      }
      assertThat(samples).isBetween(session.extent().samples(), session.extent().samples() + 512);
      assertThat(recording.annotations()).anyMatch(note -> note.text().equals("<i>sneezed</i>"));
    }
  }

  @Test
  @Order(8)
  void aRoomWatchesClipsAndRatesOnItsOwnDevices() throws Exception {
    Experiment clips =
        Stimuli.clips(
            folder.resolve("clips"),
            browser,
            "'baselineSeconds': 0, 'whiteSeconds': 0, 'countdownSeconds': 0, 'stimulusSeconds': 600, 'ratingSeconds': 600, 'scale': 9, 'ratings': ['valence', 'arousal']");
    try (WebStage room = lab.serve(WebOptions.local(clips))) {
      prepare(room, "sim-3", "sim-4");
      String pad = browser.texts(".address").get(0) + "#" + browser.texts(".seat code").get(1);
      browser.click("#stage button");
      browser.awaitText("#stage", "Please give your rating");
      String display = browser.driver().getWindowHandle();
      browser.driver().switchTo().newWindow(WindowType.WINDOW).get(pad);
      awaitRatingKeys();
      browser.press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
      browser.click("fieldset:last-of-type label:nth-child(3)");
      browser.photograph("pad");
      browser.click("#stage button");

      eventually(
          () ->
              assertThat(marked("sim-4", MarkerKind.RATING))
                  .singleElement()
                  .extracting(Marker::getRatings)
                  .isEqualTo(Map.of("valence", 6.0, "arousal", 3.0)));
      assertThat(marked("sim-3", MarkerKind.RATING)).isEmpty();
      assertThat(marked("sim-3", MarkerKind.TRIAL))
          .singleElement()
          .satisfies(
              trial -> assertThat(trial.getDuration()).as("the clip's own length").isLessThan(60));
      assertThat(marked("sim-4", MarkerKind.TRIAL).get(0).getTime())
          .isEqualTo(marked("sim-3", MarkerKind.TRIAL).get(0).getTime());
      browser.driver().close();
      browser.driver().switchTo().window(display).get("about:blank");
    }
  }

  @Test
  @Order(9)
  void aLostConnectionIsSaidAndMended() throws Exception {
    WebOptions options =
        new WebOptions(Ports.LOOPBACK, Ports.free(), null, Experiment.withPlaceholders());
    try (WebStage first = lab.serve(options)) {
      browser.open(first.url());
      browser.awaitText(".tile", "sim-1");
    }
    assertThat(browser.awaitShown("#connection").getText()).contains("Nothing here is current");
    assertThat(browser.awaitShown("#wall").getCssValue("filter")).isEqualTo("grayscale(1)");
    browser.photograph("offline");

    try (WebStage unused = lab.serve(options)) {
      eventually(
          () -> assertThat(browser.texts("body:not(.offline) .tile")).hasSize(headsets.size()));
      browser.open("about:blank");
    }
    assertThat(browser.errors()).allMatch(error -> error.contains("net::ERR_"));
  }

  /** Fills in the operator's form, and waits for the participant's first screen. */
  private static void prepare(WebStage web, String... chosen) throws Exception {
    Client client = new Client(web);
    eventually(
        () ->
            assertThat(client.json("/api/headsets").findValuesAsText("headset"))
                .containsAll(headsets.stream().map(SimulatedHeadset::headset).toList()));
    browser.open(web.url() + "experiment");
    for (String headset : chosen) {
      browser.awaitShown("[aria-label$='" + headset + "']").sendKeys(headset.replace("sim-", "p0"));
    }
    browser.click("#prepare");
    browser.awaitText("#stage", "Welcome");
    browser.awaitShown("#stage button:focus");
  }

  private static void awaitRatingKeys() {
    eventually(
        () ->
            assertThat(browser.run("return document.activeElement.localName"))
                .as(() -> browser.texts("body").toString())
                .isEqualTo("fieldset"));
  }

  private static void assertEveryMarkerIsArchived() {
    Archive archive = Archive.open(lab.archive);
    ArchivedSession session =
        archive.sessions().stream()
            .filter(each -> each.info().headset().equals("sim-1"))
            .reduce((older, newer) -> newer)
            .orElseThrow();
    List<Marker> placed =
        archive.timeline(session).markers().stream()
            .filter(PlacedMarker::inside)
            .map(PlacedMarker::marker)
            .filter(PagesTest::isOfExperiment)
            .toList();
    assertThat(placed)
        .containsAll(marked("sim-1", MarkerKind.STIMULUS))
        .containsAll(marked("sim-1", MarkerKind.TRIAL));
    assertThat(archive.markers().all()).containsAll(marked("sim-1", MarkerKind.RATING));
    assertThat(marked("sim-1", MarkerKind.TRIAL))
        .extracting(Marker::getLabel)
        .containsExactlyInAnyOrder(
            "baseline", "negative", "negative", "negative", "positive", "positive", "positive");
  }

  private static Model ownModel() {
    return ModelCatalog.read(lab.cluster.settings()).published().stream()
        .map(ModelRegistry.Published::model)
        .filter(model -> model.name().equals("valence"))
        .findFirst()
        .orElseThrow();
  }

  private static List<Marker> marked(String headset, MarkerKind kind) {
    return lab.cluster.read(Topic.MARKERS).stream()
        .filter(
            marker ->
                isOfExperiment(marker)
                    && marker.getHeadset().equals(headset)
                    && marker.getKind() == kind)
        .toList();
  }

  /** The simulator marks trials of its own. */
  private static boolean isOfExperiment(Marker marker) {
    return String.valueOf(marker.getTrial()).startsWith("experiment-");
  }
}

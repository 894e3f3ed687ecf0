package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.affectstream.core.model.Model;
import org.affectstream.core.recording.Annotation;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.Archive;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WindowType;

/** Each way in which data could go to the wrong person, in Chromium, judged by the archive. */
class WrongPersonTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String QUICK =
      "'baselineSeconds': 0.5, 'whiteSeconds': 0, 'countdownSeconds': 0, 'stimulusSeconds': 2, 'ratingSeconds': 600";

  @TempDir private static Path folder;
  private static Browser browser;
  private static Lab lab;
  private static Operator operator;

  @BeforeAll
  static void open() throws IOException {
    browser = Browser.start();
    TestCluster cluster =
        new TestCluster(TestCluster.shared().settings().with("commit.interval.ms", "400"));
    lab = new Lab(cluster, folder, Stimuli.pictures(folder.resolve("pictures"), 2, QUICK));
    operator = new Operator(browser, lab.web.url());
  }

  @AfterAll
  static void close() {
    try (Browser unusedBrowser = browser;
        Lab unusedLab = lab) {
      operator = null;
    }
  }

  @AfterEach
  void noScriptFailed() {
    browser.open("about:blank");
    assertThat(browser.errors()).allMatch(error -> error.contains("Failed to load resource"));
  }

  @Test
  void aSeatChangesHandsAndItsProducerRestartsDuringOnePersonsRun() throws Exception {
    Lab.Playing producer = lab.play(List.of(new SimulatedHeadset("seat-1", "last", 1)));
    rehearse("seat-1", "anna");

    String annas = operator.prepare("seat-1", "anna");
    operator.press("Begin");
    operator.rate(1);
    operator.awaitForm();
    inAnotherTab(
        () -> {
          operator.submit("seat-1", "ben");
          browser.awaitText("#outcome", "'seat-1' is in use: anna is in a run");
          browser.photograph("setup");
          operator.reopen(annas);
          browser.awaitText("#outcome", "open on another display");
          browser.photograph("follow");
        });

    String bens = operator.prepare("seat-1", "ben");
    operator.press("Begin");
    operator.rate(5);
    browser.press("p");
    operator.stop();
    operator.press("Show the results");
    browser.awaitText("#summary", "Stopped");
    browser.awaitText("#report", "Mean valence");

    operator.reopen(annas);
    operator.press("Go on");
    operator.rate(2);
    browser.awaitText(".hold", "recording someone else");
    assertThat(browser.texts(".hold").get(0)).contains("It is recording ben now");
    browser.photograph("hold");
    operator.press("Take a new baseline");
    operator.awaitForm();
    awaitLatestWindowAfter("seat-1", Instant.now());
    producer.end();
    producer = lab.play(List.of(new SimulatedHeadset("seat-1", "seat-1", 2)));
    awaitWearer("seat-1", "seat-1");
    operator.rate(3);
    browser.awaitText(".hold", "It is recording seat-1 now");
    operator.press("Take a new baseline");
    operator.rate(4);
    operator.press("Show the results");
    browser.awaitText("#report", "4 of 4");

    lab.flushArchive();
    operator.press("Train this person's model");
    browser.awaitText(".trained", "Published");
    assertThat(browser.texts(".trained").get(0)).doesNotContain(" --");
    browser.photograph("findings");
    producer.end();

    List<Operator.Archived> trials = Operator.archived(lab.archive, annas);
    assertThat(trials)
        .extracting(Operator.Archived::inWords)
        .containsExactlyInAnyOrder("anna rated 1", "anna rated 2", "anna rated 3", "anna rated 4");
    assertThat(trials.stream().map(Operator.Archived::session).distinct()).hasSize(3);
    assertThat(Operator.archived(lab.archive, bens))
        .extracting(Operator.Archived::inWords)
        .contains("ben rated 5")
        .allMatch(trial -> trial.startsWith("ben"));
    Model model = ModelCatalog.read(lab.cluster.settings()).published().get(0).model();
    assertThat(model.participant()).isEqualTo("anna");
    assertThat(model.data().trials()).as("without the rehearsal's").isEqualTo(4);
  }

  @Test
  void aNoteOnADatedFileStaysWithItsPersonAndIsForgottenWithThem() {
    Instant date = Instant.parse("2011-03-04T10:00:00Z");
    for (String person : List.of("p01", "p03")) {
      Duration dated = Duration.between(Instant.now(), date);
      try (Beat unused = new Beat(lab.cluster, "player", person, dated, Duration.ZERO)) {
        browser.open(lab.web.url() + "headset?id=player");
        browser.awaitText("#participant", person);
        browser.awaitShown("#note").sendKeys("about " + person, Keys.ENTER);
        browser.awaitText("#marked", "Marked at");
        awaitLatestWindowAfter("player", Instant.now().plus(dated));
      }
    }
    browser.awaitText("#status", "Ended");
    browser.awaitShown("#note").sendKeys("too late", Keys.ENTER);
    browser.awaitText("#marked", "It was not stored");
    lab.flushArchive();

    Archive archive = Archive.open(lab.archive);
    for (String person : List.of("p01", "p03")) {
      assertThat(archive.timeline(archive.session("session of " + person)).annotations())
          .extracting(Annotation::text)
          .containsExactly("about " + person);
    }
    Cli.ok("archive", "forget", "p01", "--yes", "--archive", lab.archive);
    assertThat(Archive.open(lab.archive).markers().all())
        .extracting(Marker::getText)
        .contains("about p03")
        .doesNotContain("about p01", "too late");
  }

  @Test
  void inARoomEachCodeRatesForOneSeatFromOneDevice() throws Exception {
    Lab.Playing producer =
        lab.play(
            Stream.of("a", "b", "c").map(id -> new SimulatedHeadset(id, "last " + id, 1)).toList());
    Experiment screened =
        Stimuli.pictures(
            folder.resolve("room"),
            1,
            QUICK
                + ", 'instructions': ['Sit <b>still</b>.'], 'questionnaire': {'options': ['no', 'yes'], 'questions': ['Low mood?'], 'cutOff': 1}");
    try (WebStage web = lab.serve(new WebOptions(Ports.LOOPBACK, 0, TOKEN, screened))) {
      Operator room = new Operator(browser, web.url());
      browser.open(web.url() + "experiment?token=" + TOKEN);
      eventually(
          () -> assertThat(browser.texts("#seats label").toString()).contains("a", "b", "c"));
      assertThat(browser.awaitShown("[aria-label$=' on a']").getDomProperty("value")).isEmpty();
      room.submit("a", "cara", "b", "Cara");
      browser.awaitText("#outcome", "is on two seats");
      String run = room.prepare("a", "cara", "b", "dan", "c", "eve");
      browser.awaitText("#stage", "Sit <b>still</b>.");
      browser.awaitText(".room .notice", "Phones cannot reach this address");
      List<String> codes = browser.texts(".seat code");
      String scanned = scan(".seat img");
      assertThat(scanned).isEqualTo(browser.texts(".address").get(0) + "#" + codes.get(0));
      browser.photograph("room");

      Client phone = new Client(web);
      assertThat(pad(phone, codes.get(1), "dan's", ", 'answers': [0]")).contains("\"dan\"");
      assertThat(pad(phone, codes.get(2), "eve's", ", 'answers': [1]")).contains("\"out\":true");
      assertThat(pad(phone, "0000-0000", "x", "")).contains("no seat has this code");
      for (String path : List.of("/api/runs/" + run, "/api/headsets", "/rate/../api/headsets")) {
        assertThat(phone.get(path, "Authorization", "Bearer " + codes.get(1)).statusCode())
            .isIn(400, 401, 404);
      }
      String display = browser.driver().getWindowHandle();
      // Under this name the browser has no cookie, as a phone has none.
      browser.driver().switchTo().newWindow(WindowType.WINDOW);
      String carasPhone = browser.driver().getWindowHandle();
      browser.open(scanned.replace("127.0.0.1", "localhost").replace(codes.get(0), codes.get(1)));
      browser.awaitText(".notice", "Another device has joined");
      browser.photograph("code");
      browser.awaitShown("#code").sendKeys(codes.get(0).replace("-", " "), Keys.ENTER);
      browser.click(".questions label");
      browser.photograph("questions");
      room.press("Continue");
      browser.awaitText("#stage", "You have joined as cara");

      browser.driver().switchTo().window(display);
      browser.awaitText(".room", "2 of 2 have joined");
      room.press("Begin");
      browser.driver().switchTo().window(carasPhone);
      for (int trial = 0; trial < 2; trial++) {
        room.rate(2);
        String rating = ", 'trial': " + trial + ", 'ratings': {'valence': ";
        assertThat(pad(phone, codes.get(1), "another", rating + "1}")).contains("another device");
        assertThat(pad(phone, codes.get(1), "dan's", rating + "5}")).doesNotContain("error");
      }
      browser.driver().close();
      browser.driver().switchTo().window(display);
      room.press("Show the results");
      browser.awaitText("#report", "Screened out");
      browser.photograph("room-findings");
      producer.end();
      lab.flushArchive();

      assertThat(Operator.archived(lab.archive, run))
          .extracting(Operator.Archived::inWords)
          .containsExactlyInAnyOrder("cara rated 2", "cara rated 2", "dan rated 5", "dan rated 5");
      Path file = lab.archive.resolve("_runs").resolve(run + ".json");
      assertThat(Files.readString(file)).contains("\"eve\"", "\"answers\":[1]");
      Cli.ok("archive", "forget", "eve", "--yes", "--archive", lab.archive);
      assertThat(Files.readString(file))
          .contains("dan")
          .doesNotContain("\"eve\"", "\"answers\":[1]");
      browser.driver().navigate().refresh();
      eventually(() -> assertThat(browser.texts("#report h2")).hasSize(2));
      browser.open("about:blank");
    }
  }

  /** One trial with placeholders, which is then in the archive under the person. */
  private static void rehearse(String headset, String person) throws IOException {
    Path file =
        Files.writeString(folder.resolve("rehearsal.json"), "{" + QUICK.replace('\'', '"') + "}");
    try (WebStage web = lab.serve(WebOptions.local(Experiment.read(file)))) {
      Operator rehearser = new Operator(browser, web.url());
      String run = rehearser.prepare(headset, person);
      rehearser.press("Begin");
      rehearser.awaitForm();
      browser.press("p");
      rehearser.stop();
      rehearser.press("Show the results");
      browser.awaitText("#report", "Train a rehearsal model");
      browser.open("about:blank");
      lab.flushArchive();
      assertThat(Operator.archived(lab.archive, run)).hasSize(1);
    }
  }

  private interface Work {
    void run() throws Exception;
  }

  private static void inAnotherTab(Work work) throws Exception {
    String first = browser.driver().getWindowHandle();
    browser.driver().switchTo().newWindow(WindowType.WINDOW);
    work.run();
    browser.driver().close();
    browser.driver().switchTo().window(first);
  }

  private static void awaitWearer(String headset, String person) {
    Client client = new Client(lab.web);
    eventually(
        () ->
            assertThat(client.json("/api/headset?id=" + headset).path("participant").asText())
                .isEqualTo(person));
  }

  private static void awaitLatestWindowAfter(String headset, Instant time) {
    Client client = new Client(lab.web);
    eventually(
        () ->
            assertThat(
                    Instant.parse(client.json("/api/headset?id=" + headset).path("time").asText()))
                .isAfter(time));
  }

  private static String pad(Client phone, String code, String device, String more) {
    return phone
        .post(
            "/rate/seat",
            "{\"code\": \"%s\", \"device\": \"%s\"%s}"
                .formatted(code, device, more.replace('\'', '"')))
        .body();
  }

  /** Reads the QR code from the pixels on the display, as a camera would. */
  private static String scan(String selector) throws Exception {
    eventually(
        () ->
            assertThat(
                    browser.run("return document.querySelector(arguments[0]).complete", selector))
                .isEqualTo(true));
    BufferedImage picture =
        ImageIO.read(
            new ByteArrayInputStream(
                browser.awaitShown(selector).getScreenshotAs(OutputType.BYTES)));
    int width = picture.getWidth();
    int height = picture.getHeight();
    RGBLuminanceSource pixels =
        new RGBLuminanceSource(width, height, picture.getRGB(0, 0, width, height, null, 0, width));
    return new QRCodeReader()
        .decode(new BinaryBitmap(new HybridBinarizer(pixels)), Map.of())
        .getText();
  }
}

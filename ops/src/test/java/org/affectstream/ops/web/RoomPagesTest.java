package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.send.Seating;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.producer.simulate.Staging;
import org.affectstream.store.Archive;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A room on the wall, from its first scene to its report. */
class RoomPagesTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @TempDir Path folder;

  @Test
  void scenesAreMarkedOnTheWallForOneRoomAlone() throws Exception {
    TestCluster cluster = TestCluster.shared();
    SimulatedModel.activateOn(cluster.settings());
    try (Browser browser = Browser.start();
        Lab lab = new Lab(cluster, folder, Experiment.withPlaceholders());
        ChunkSender sender = new ChunkSender(cluster.settings());
        Player player =
            new Player(
                SimulatedPeople.headsets(4, 5, Staging.PLAIN.together()),
                new Seating(sender, id -> id.equals("sim-4") ? "zoo" : "studio", Feedback.NONE))) {
      player.sendBaselines();
      CompletableFuture<Void> playing =
          CompletableFuture.runAsync(
              () -> player.play(Player.TO_THE_END, 1), task -> new Thread(task).start());
      try {
        markScenes(browser, lab);
        checkTheStreamAndASecondServer(lab, cluster);
      } finally {
        player.stop();
        playing.join();
      }
      player.close();

      eventually(
          () -> {
            lab.flushArchive();
            assertThat(labels(lab, "sim-1")).containsSubsequence("film", MARKUP, "credits");
          });
      assertThat(labels(lab, "sim-4")).doesNotContain("film", "credits");
      browser.open(lab.web.url() + "api/scenes/report?room=studio");
      browser.awaitText("td", "↳ " + MARKUP);
      assertThat(browser.texts("img")).isEmpty();
    }
  }

  private static void markScenes(Browser browser, Lab lab) throws Exception {
    browser.open(lab.web.url());
    browser.awaitText(".room", "3 of 3 usable");
    browser.awaitText(".room:last-child", "no interval for one person");
    browser.awaitShown(".room input").sendKeys("film", Keys.ENTER);
    browser.awaitText(".room .now", "Scene: film");
    awaitEmptyName(browser);
    browser.awaitShown(".room input").sendKeys(MARKUP);
    browser.click(".room .inside");
    browser.awaitText(".room .now", "Scene: film › " + MARKUP);
    awaitEmptyName(browser);
    browser.awaitShown(".room input").sendKeys("credits", Keys.ENTER);
    browser.awaitText(".room .now", "Scene: film › credits");
    eventually(
        () ->
            assertThat(
                    browser.run("return document.querySelector('.room .band').getBBox().width > 0"))
                .isEqualTo(true));
    assertThat(browser.texts(".room .now")).last().isEqualTo("No scene");
    browser.photograph("room");
    browser.click(".room .end");
    eventually(() -> assertThat(browser.texts(".room .now")).first().isEqualTo("Scene: film"));
    assertThat(browser.errors()).isEmpty();
  }

  /** A server that starts in mid-scene knows of it. */
  private static void checkTheStreamAndASecondServer(Lab lab, TestCluster cluster)
      throws Exception {
    try (WebStage later = lab.serve(WebOptions.local(Experiment.withPlaceholders()))) {
      Client client = new Client(later);
      try (Stream<String> lines = client.lines("/api/events?topics=room&room=studio")) {
        assertThat(lines.filter(line -> line.contains("\"people\"")).limit(2))
            .allMatch(line -> line.contains("\"room\":\"studio\""));
      }
      eventually(() -> assertThat(client.get("/api/rooms").body()).contains("\"film\""));
      String film = "{\"room\": \"studio\", \"scene\": \"film\"}";
      assertThat(client.post("/api/scenes", film).body()).contains("running already");
      assertThat(client.post("/api/scenes/end", film).statusCode()).isEqualTo(200);
      assertThat(client.post("/api/scenes/end", film).statusCode()).isEqualTo(409);
    }
    assertThat(Cli.ok(cluster.command("mark", "--room", "nowhere", "--note", "x")).err())
        .contains("no headset is streaming in the room 'nowhere'");
  }

  private static void awaitEmptyName(Browser browser) {
    eventually(
        () ->
            assertThat(browser.run("return document.querySelector('.room input').value"))
                .isEqualTo(""));
  }

  private static List<String> labels(Lab lab, String headset) {
    Archive archive = Archive.open(lab.archive);
    return archive.sessions().stream()
        .filter(session -> session.info().headset().equals(headset))
        .flatMap(session -> archive.timeline(session).trials().stream())
        .map(MarkedTrial::label)
        .toList();
  }
}

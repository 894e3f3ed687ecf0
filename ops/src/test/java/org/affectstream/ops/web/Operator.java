package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.store.Archive;
import org.affectstream.store.label.MarkedTrial;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** Works the Experiment page as a researcher and a participant would. */
record Operator(Browser browser, String url) {
  /**
   * Fills in the form and sends it.
   *
   * @param seats headsets and participants in turn
   */
  void submit(String... seats) {
    browser.open(url + "experiment");
    for (int s = 0; s < seats.length; s += 2) {
      browser.awaitShown("[aria-label='Participant on " + seats[s] + "']").sendKeys(seats[s + 1]);
    }
    browser.click("#prepare");
  }

  /** Returns the run's id, once its first screen is up. */
  String prepare(String... seats) {
    submit(seats);
    browser.awaitShown("#stage .screen");
    return String.valueOf(browser.driver().getCurrentUrl()).replaceFirst(".*run=", "");
  }

  void reopen(String run) {
    browser.open(url + "experiment");
    browser.click("#runs a[href$='" + run + "']");
  }

  /** Clicks the button whose label starts so, once it is enabled. */
  void press(String label) {
    By button = By.xpath("//button[not(@disabled)][starts-with(., \"" + label + "\")]");
    eventually(() -> browser.driver().findElement(button).click());
  }

  void stop() {
    press("Stop the run");
    browser.driver().switchTo().alert().accept();
  }

  void awaitForm() {
    eventually(
        () ->
            assertThat(browser.run("return document.activeElement.matches('.rating fieldset')"))
                .as(() -> browser.texts("#connection, #outcome, #stage").toString())
                .isEqualTo(true));
  }

  void rate(int rating) {
    awaitForm();
    browser.run("window.answered = document.querySelector('.rating')");
    browser.press(String.valueOf(rating), Keys.ENTER);
    eventually(() -> assertThat(browser.run("return answered.isConnected")).isEqualTo(false));
  }

  /**
   * Each of the run's trials in the archive: whose it is, its rating of valence and its session.
   */
  static List<Archived> archived(Path folder, String run) {
    Archive archive = Archive.open(folder);
    return archive.sessions().stream()
        .flatMap(
            session ->
                archive.timeline(session).trials().stream()
                    .filter(trial -> trial.id().contains(run) && !trial.isBaseline())
                    .map(
                        trial -> new Archived(session.info().participant(), session.name(), trial)))
        .toList();
  }

  record Archived(String participant, String session, MarkedTrial trial) {
    /** Such as "p01 rated 4", on a scale of five. */
    String inWords() {
      Double rating = trial.ratings().get("valence");
      return participant + (rating == null ? " unrated" : " rated " + Math.round(3 + 2 * rating));
    }
  }
}

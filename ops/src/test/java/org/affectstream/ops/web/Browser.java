package org.affectstream.ops.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.affectstream.ops.testing.TestCluster;
import org.awaitility.core.ThrowingRunnable;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * The installed Chromium, without a window. Both programs are named, so Selenium never starts its
 * manager, which would download them and send statistics.
 */
record Browser(ChromeDriver driver) implements AutoCloseable {
  static Browser start() {
    ChromeOptions options = new ChromeOptions().setBinary(installed("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--window-size=1366,900");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setScriptTimeout(TestCluster.PATIENCE);
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
    ChromeDriverService service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(installed("chromedriver"))
            .withTimeout(TestCluster.PATIENCE)
            .build();
    return new Browser(new ChromeDriver(service, options));
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(TestCluster.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(150))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(assertion);
  }

  void open(String url) {
    driver.get(url);
  }

  /** The text of each element, all read at one instant. */
  List<String> texts(String selector) {
    return run(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)",
                selector)
            instanceof List<?> texts
        ? texts.stream().map(String::valueOf).toList()
        : List.of();
  }

  void awaitText(String selector, String part) {
    eventually(
        () ->
            assertThat(texts(selector))
                .as(() -> selector + " in: " + texts("body"))
                .anyMatch(text -> text.contains(part)));
  }

  WebElement awaitShown(String selector) {
    eventually(
        () -> assertThat(driver.findElement(By.cssSelector(selector)).isDisplayed()).isTrue());
    return driver.findElement(By.cssSelector(selector));
  }

  void click(String selector) {
    eventually(() -> driver.findElement(By.cssSelector(selector)).click());
  }

  /** To whatever has the focus. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  @Nullable Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** Script errors, refused requests and breaches of the content policy, since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  /** Saves the page at a laptop's and a phone's width, if AFFECT_SCREENSHOTS names a folder. */
  void photograph(String name) throws IOException, InterruptedException {
    String folder = System.getenv("AFFECT_SCREENSHOTS");
    if (folder != null) {
      for (int width : List.of(390, 1366)) {
        driver.executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of(
                "width",
                width,
                "height",
                width == 390 ? 844 : 900,
                "deviceScaleFactor",
                1,
                "mobile",
                false));
        Thread.sleep(500); // for the plots to follow
        Files.write(
            Path.of(folder, name + "-" + width + ".png"), driver.getScreenshotAs(OutputType.BYTES));
      }
      driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static File installed(String program) {
    Optional<File> found =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(folder -> new File(folder, program))
            .filter(File::canExecute)
            .findFirst();
    assumeTrue(found.isPresent(), program + " is not installed");
    return found.orElseThrow();
  }
}

package org.affectstream.ops.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.affectstream.web.http.AllowedOrigins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A browser app on another port, in Chromium: the example page, served from two origins. */
@Timeout(300)
class OtherOriginTest {
  private static final String TOKEN = "0123456789abcdef";

  private static HttpServer site() throws IOException {
    byte[] page = Files.readAllBytes(Checkout.root().resolve("examples/valence.html"));
    HttpServer site =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    site.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, page.length);
          exchange.getResponseBody().write(page);
          exchange.close();
        });
    site.start();
    return site;
  }

  private static String origin(HttpServer site) {
    return "http://127.0.0.1:" + site.getAddress().getPort();
  }

  private static WebStage serve(TestCluster cluster, Path archive, String token, String origin) {
    WebStage web =
        WebStage.start(
            cluster.settings(),
            archive,
            new WebOptions(
                Ports.LOOPBACK,
                0,
                token,
                Experiment.withPlaceholders(),
                new AllowedOrigins(Set.of(origin + "/"))));
    web.awaitRunning(TestCluster.PATIENCE);
    return web;
  }

  /** The status as the page's script sees it: 0 for a hidden answer, and "blocked" for none. */
  private static String fetch(Browser browser, String url, String options) {
    return String.valueOf(
        browser.run(
            "return fetch(arguments[0], "
                + options
                + ").then(answer => answer.status, () => 'blocked')",
            url));
  }

  private static void assertCannotPost(Browser browser, WebStage web) {
    String note =
        "method: 'POST', headers: {'Content-Type': 'application/json'}, body: '{\"headset\": \"h\", \"text\": \"t\", \"time\": \"2020-01-01T00:00:00Z\"}'";
    assertThat(fetch(browser, web.url() + "api/markers", "{" + note + "}")).isEqualTo("blocked");
    assertThat(fetch(browser, web.url() + "api/markers", "{mode: 'no-cors', " + note + "}"))
        .isIn("blocked", "0");
  }

  private static void send(
      TestCluster cluster, String participant, String status, Double raw, Double smoothed) {
    cluster.send(
        Topic.VALENCE,
        "h",
        List.of(
            ValenceEvent.newBuilder()
                .setHeadset("h")
                .setSession("s")
                .setParticipant(participant)
                .setFirstSample(0)
                .setLength(500)
                .setRate(250)
                .setTime(Instant.now())
                .setSimulated(true)
                .setModel("m")
                .setModelName("valence")
                .setStatus(status)
                .setDetail(status.equals("OK") ? "" : "Fp1 is off")
                .setFlags(List.of())
                .setValence(raw)
                .setSmoothedValence(smoothed)
                .build()));
  }

  @Test
  void anAllowedOriginOnlyReadsAndAnotherDoesNothing(@TempDir Path archive) throws IOException {
    TestCluster cluster = TestCluster.shared();
    HttpServer allowed = site();
    HttpServer other = site();
    try (Browser browser = Browser.start();
        WebStage web = serve(cluster, archive, null, origin(allowed));
        WebStage guarded = serve(cluster, archive, TOKEN, origin(allowed))) {
      String page = "/?participant=p07&server=" + web.url();
      String bearer = "{headers: {Authorization: 'Bearer " + TOKEN + "'}}";
      browser.open(origin(allowed) + page);
      browser.awaitText("#reading", "Connected");
      send(cluster, "p07", "OK", 0.9, 0.25);
      browser.awaitText("#reading", "0.25");
      send(cluster, "p07", "OK", -0.5, null);
      send(cluster, "p08", "OK", 0.1, 0.1);
      browser.awaitText("#reading", "-0.50");
      send(cluster, "p07", "LEAD_OFF", null, null);
      browser.awaitText("#reading", "No result: Fp1 is off");
      assertThat(browser.texts("#person")).containsExactly("p07 (simulated)");
      assertThat(fetch(browser, web.url() + "api/headsets", "{}")).isEqualTo("200");
      assertThat(fetch(browser, guarded.url() + "api/headsets", "{}")).isEqualTo("401");
      assertThat(fetch(browser, guarded.url() + "api/headsets", bearer)).isEqualTo("200");
      for (String path :
          List.of("sessions", "models", "streams/headset?id=h", "events?topics=valence,Markers")) {
        assertThat(fetch(browser, web.url() + "api/" + path, "{}")).as(path).isEqualTo("blocked");
      }
      assertCannotPost(browser, web);

      browser.open(origin(other) + page);
      browser.awaitText("#reading", "No connection");
      assertThat(fetch(browser, web.url() + "api/headsets", "{}")).isEqualTo("blocked");
      assertThat(fetch(browser, guarded.url() + "api/headsets", bearer)).isEqualTo("blocked");
      assertCannotPost(browser, web);

      assertThat(cluster.read(Topic.MARKERS)).isEmpty();
    } finally {
      allowed.stop(0);
      other.stop(0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*",
        "null",
        "localhost:5173",
        "http://localhost:5173/app",
        "http://*.lab.example"
      })
  void onlyOneWholeOriginCanBeAllowed(String origin) {
    assertThat(Cli.refusal("up", "--allow-origin", origin)).contains("must name one site");
  }

  @Test
  void anOriginIsSpeltAsBrowsersSendIt() {
    assertThat(
            new AllowedOrigins(
                    Set.of("HTTP://Lab.example:80/", "https://lab.example:443", "http://[::1]:443"))
                .origins())
        .containsExactlyInAnyOrder("http://lab.example", "https://lab.example", "http://[::1]:443");
  }
}

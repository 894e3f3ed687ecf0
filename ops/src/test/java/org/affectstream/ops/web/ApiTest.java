package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.affectstream.web.http.EventStreams;
import org.affectstream.web.live.HeadsetState;
import org.affectstream.web.live.MarkerDesk;
import org.affectstream.web.testing.TestEvents;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The server without a browser or the other stages. */
@Timeout(300)
class ApiTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String NOTE = "{\"headset\": \"h\", \"text\": \"hello\"}";

  @TempDir private static Path archive;
  private static TestCluster cluster;
  private static Client client;

  @BeforeAll
  static void start() {
    cluster = TestCluster.shared();
    client =
        new Client(
            WebStage.start(
                cluster.settings(), archive, WebOptions.local(Experiment.withPlaceholders())));
    client.stage().awaitRunning(TestCluster.PATIENCE);
  }

  @AfterAll
  static void stop() {
    client.stage().close();
  }

  @Test
  void anotherSiteCanNeitherReadNorAct() throws IOException {
    String own = "http://127.0.0.1:" + client.port();
    for (String origin :
        List.of("http://other.example", "null", "http://127.0.0.1:1", own + ".other.example")) {
      assertThat(client.get("/api/headsets", "Origin", origin).statusCode()).isEqualTo(403);
      assertThat(client.post("/api/markers", NOTE, "Origin", origin).statusCode()).isEqualTo(403);
    }
    assertThat(client.get("/api/events", "Sec-Fetch-Site", "cross-site").statusCode())
        .isEqualTo(403);
    assertThat(client.get("/api/headsets", "Sec-Fetch-Site", "same-site").statusCode())
        .isEqualTo(403);
    assertThat(client.post("/api/markers", NOTE, "Content-Type", "text/plain").statusCode())
        .isEqualTo(415);
    assertThat(statusLine("/api/headsets", "other.example:" + client.port())).contains("403");
    assertThat(statusLine("/", "localhost.other.example")).contains("403");
    assertThat(cluster.read(Topic.MARKERS)).noneMatch(marker -> marker.getText().equals("hello"));

    assertThat(statusLine("/api/headsets", "localhost:" + client.port())).contains("200");
    assertThat(client.get("/api/headsets", "Origin", own).statusCode()).isEqualTo(200);
    HttpResponse<String> linked = client.get("/", "Sec-Fetch-Site", "cross-site");
    assertThat(linked.statusCode()).isEqualTo(200);
    assertThat(linked.headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("script-src 'self';", "frame-ancestors 'none'");
  }

  @Test
  void offLoopbackThereIsAlwaysAToken() {
    Experiment experiment = Experiment.withPlaceholders();
    assertThat(new WebOptions("0.0.0.0", null, null, experiment).token()).hasSize(32);
    assertThat(new WebOptions("127.0.0.1", null, null, experiment).token()).isNull();
    assertThatThrownBy(() -> new WebOptions("127.0.0.1", null, "short", experiment))
        .hasMessageContaining("16 to 200");
  }

  @Test
  void aTokenGuardsEveryRoute() {
    try (WebStage stage =
        WebStage.start(
            cluster.settings(),
            archive,
            new WebOptions(Ports.LOOPBACK, 0, TOKEN, Experiment.withPlaceholders()))) {
      Client guarded = new Client(stage);
      for (String path :
          List.of(
              "/",
              "/api/headsets",
              "/api/events",
              "/static/icon.svg",
              "/?token=wrong",
              "/api/headsets?token=" + TOKEN)) {
        assertThat(guarded.get(path).statusCode()).as(path).isEqualTo(401);
      }
      assertThat(
              guarded
                  .post("/api/markers", NOTE, "Authorization", "Bearer " + TOKEN + "0")
                  .statusCode())
          .isEqualTo(401);
      assertThat(guarded.get("/api/headsets", "Authorization", "Bearer " + TOKEN).statusCode())
          .isEqualTo(200);

      HttpResponse<String> welcome = guarded.get("/headset?token=" + TOKEN + "&id=a");
      assertThat(welcome.statusCode()).isEqualTo(303);
      assertThat(welcome.headers().firstValue("Location")).contains("/headset?id=a");
      String cookie = welcome.headers().firstValue("Set-Cookie").orElseThrow();
      assertThat(cookie).contains("HttpOnly");
      assertThat(
              guarded
                  .get("/api/headsets", "Cookie", cookie.substring(0, cookie.indexOf(';')))
                  .statusCode())
          .isEqualTo(200);
    }
  }

  @Test
  void aTakenPortIsRefusedByName() {
    WebOptions taken =
        new WebOptions(Ports.LOOPBACK, client.port(), null, Experiment.withPlaceholders());
    assertThatThrownBy(() -> WebStage.start(cluster.settings(), archive, taken))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--web-port");
  }

  @Test
  void badRequestsAreExplained() throws IOException {
    Map<String, String> refusals =
        Map.of(
            "",
            "the body",
            "null",
            "the body is missing",
            "{\"headset\": \"h\"}",
            "'text' is missing",
            "{\"headset\": \"\", \"text\": \"t\"}",
            "1 to 200 characters",
            "{\"headset\": [], \"text\": \"t\"}",
            "headset",
            "{\"headset",
            "the body");
    refusals.forEach(
        (body, why) -> {
          HttpResponse<String> response = client.post("/api/markers", body);
          assertThat(response.statusCode()).as(body).isEqualTo(400);
          assertThat(response.body()).startsWith("{\"error\":").contains(why);
        });
    assertThat(client.post("/api/markers", " ".repeat(300_000)).statusCode()).isEqualTo(413);
    assertThat(client.get("/api/events?topics=samples").body())
        .contains("there is no stream 'samples'");
    assertThat(
            client
                .post("/api/runs", "{\"seats\": [{\"headset\": \"x\", \"participant\": \"p\"}]}")
                .body())
        .contains("is not running");
    assertThat(
            statusLine(
                "/static/..%2FMETA-INF/resources/webjars/uplot/1.6.30/dist/uPlot.esm.js",
                "localhost"))
        .matches(".* 40[04] .*");
  }

  @Test
  void eventsReachAReaderWhileAnotherClientTakesNothing() throws IOException {
    String path = "/api/events?topics=markers&headset=a";
    // Far more than the stalled client's socket buffers hold.
    List<Marker> flood =
        IntStream.range(0, 200)
            .mapToObj(
                i ->
                    MarkerDesk.marker("a", MarkerKind.NOTE, Instant.EPOCH)
                        .setText(i + " " + "x".repeat(60_000))
                        .build())
            .toList();
    try (Socket stalled = ask(path, "localhost");
        Stream<String> lines = client.lines(path)) {
      assertThat(stalled.getInputStream().read()).isEqualTo('H');
      Iterator<String> data = lines.filter(line -> line.startsWith("data: ")).iterator();
      assertThat(data.next()).isEqualTo("data: {\"topics\":[\"markers\"]}");

      cluster.send(
          Topic.MARKERS,
          "b",
          List.of(MarkerDesk.marker("b", MarkerKind.NOTE, Instant.EPOCH).build()));
      cluster.sendBytes(Topic.MARKERS, "a", new byte[] {1, 2, 3});
      cluster.send(Topic.MARKERS, "a", flood);

      flood.forEach(marker -> assertThat(data.next()).isEqualTo("data: " + EventJson.line(marker)));
    }
  }

  @Test
  void streamsAreLimitedAndDeadOnesMakeRoom() throws IOException {
    List<Socket> sockets = new ArrayList<>();
    try {
      for (int i = 0; i <= EventStreams.MOST_OPEN; i++) {
        sockets.add(ask("/api/streams/wall", "localhost"));
      }
      assertThat(sockets.stream().map(ApiTest::firstLine).toList())
          .anyMatch(line -> line.contains("503"))
          .anyMatch(line -> line.contains("200"));
      assertThat(client.get("/api/headsets").statusCode()).isEqualTo(200);
    } finally {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
    eventually(() -> assertThat(statusLine("/api/streams/wall", "localhost")).contains("200"));
  }

  @Test
  void theDescriptionMatchesWhatIsServed() throws IOException {
    JsonNode description = client.json("/api/openapi.json");
    JsonNode schemas = description.path("components").path("schemas");
    cluster.send(Topic.BANDS, "h", List.of(TestEvents.bands("s", 0, "GOOD")));
    cluster.send(Topic.EMOTION, "h", List.of(TestEvents.emotion("s", 0, "OK")));

    eventually(() -> assertThat(client.get("/api/headset?id=h").body()).contains("\"state\""));

    assertThat(names(client.json("/api/headset?id=h")))
        .isEqualTo(names(schemas.path("Headset").path("properties")));
    assertThat(names(Json.MAPPER.readTree(EventJson.line(TestEvents.emotion("s", 0, "OK")))))
        .isEqualTo(names(schemas.path("EmotionEvent").path("properties")));
    assertThat(names(Json.MAPPER.readTree(EventJson.line(TestEvents.bands("s", 0, "GOOD")))))
        .isEqualTo(names(schemas.path("BandsEvent").path("properties")));
    assertThat(schemas.at("/Headset/properties/state/enum"))
        .extracting(JsonNode::asText)
        .isEqualTo(Stream.of(HeadsetState.Condition.values()).map(Enum::name).toList());
    for (String path : names(description.path("paths"))) {
      boolean posted = description.path("paths").path(path).has("post");
      String answer =
          posted
              ? client.post(path.replace("{id}", "x"), "{}").body()
              : client.get(path.replace("{id}", "x") + "?topics=none").body();
      assertThat(answer).as(path).doesNotContain("Endpoint");
    }
    assertThat(client.get("/api/undescribed").body()).contains("Endpoint");
  }

  private static List<String> names(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }

  /** By hand, as the JDK's client lets no one set Host. */
  private static Socket ask(String path, String host) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), client.port());
    socket
        .getOutputStream()
        .write(
            ("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n")
                .getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  private static String statusLine(String path, String host) throws IOException {
    try (Socket socket = ask(path, host)) {
      return firstLine(socket);
    }
  }

  private static String firstLine(Socket socket) {
    try {
      return new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
          .readLine();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

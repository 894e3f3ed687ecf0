package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a server that gives the queued replies first, and the chunk's schema after them. */
class RegistryClientTest {
  private record Reply(int status, String body) {}

  private final Queue<Reply> queued = new ConcurrentLinkedQueue<>();
  private final List<HttpExchange> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private String url;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      401 | {"error_code":40101,"message":"Unauthorized"}
      403 | ''
      404 | {"error_code":404,"message":"HTTP 404 Not Found"}
      302 | ''
      200 | <html>Please log in</html>
      """)
  void onlyTheRegistrysWordIsHeldAgainstARecord(int status, String body) {
    queued.add(new Reply(status, body));

    assertThat(read(url, Map.of())).isEqualTo(WireFormatTest.chunk());
    assertThat(requests).hasSize(2);
  }

  @Test
  void anIdThatNamesNoSchemaIsTheRecordsFault() {
    queued.add(new Reply(404, "{\"error_code\":40403}"));

    assertThatThrownBy(() -> read(url, Map.of()))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("no schema with the id 1");
  }

  @Test
  void theNextUrlIsTriedAtOnce() {
    queued.add(new Reply(503, ""));
    ClientSettings settings =
        ClientSettings.of("localhost:1", url + "/a, " + url + "/b/", "a", Map.of());

    settings.registry().schemaWithId(1);
    settings.registry().schemaWithId(2);

    assertThat(requests.stream().map(request -> request.getRequestURI().getPath()))
        .containsExactly("/a/schemas/ids/1", "/b/schemas/ids/1", "/b/schemas/ids/2");
  }

  @Test
  void aCommaInAPasswordDoesNotEndTheUrl() {
    String withPassword = url.replace("//", "//me:a,b@");
    ClientSettings settings =
        ClientSettings.of("localhost:1", withPassword + "," + withPassword, "a", Map.of());

    settings.registry().schemaWithId(1);

    assertThat(settings.registry().url()).isEqualTo(url + "," + url);
    assertThat(header("Authorization")).isEqualTo("Basic bWU6YSxi");
  }

  @Test
  void aTokenIsSentAndNeverShown() {
    Map<String, String> config =
        Map.of("bearer.auth.token", "hunter2", "bearer.auth.logical.cluster", "lsrc-1");
    ClientSettings settings = ClientSettings.of("localhost:1", url, "a", config);
    queued.add(new Reply(401, ""));

    assertThatThrownBy(() -> settings.registry().check())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("refuses the token")
        .hasMessageNotContaining("hunter2");
    assertThat(header("Authorization")).isEqualTo("Bearer hunter2");
    assertThat(header("target-sr-cluster")).isEqualTo("lsrc-1");
    assertThat(settings.adminProperties()).doesNotContainKey("bearer.auth.token");
    assertThatThrownBy(() -> read(url, Map.of("bearer.auth.token", "Bearer hunter2")))
        .isInstanceOf(InputException.class)
        .hasMessageNotContaining("hunter2");
  }

  private String header(String name) {
    return requests.get(0).getRequestHeaders().getFirst(name);
  }

  private static SampleChunk read(String url, Map<String, String> config) {
    byte[] bytes =
        ClientSettings.offline()
            .serde(Topic.SAMPLES)
            .serializer()
            .serialize("t", WireFormatTest.chunk());
    return ClientSettings.of("localhost:1", url, "a", config)
        .serde(Topic.SAMPLES)
        .deserializer()
        .deserialize("t", bytes);
  }

  private void answer(HttpExchange exchange) throws IOException {
    requests.add(exchange);
    Reply reply =
        queued.isEmpty()
            ? new Reply(200, Json.line(Map.of("schema", Topic.SAMPLES.schema().toString())))
            : queued.remove();
    byte[] body = reply.body().getBytes(StandardCharsets.UTF_8);
    exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}

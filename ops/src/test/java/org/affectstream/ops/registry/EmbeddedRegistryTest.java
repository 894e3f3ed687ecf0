package org.affectstream.ops.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String A = "{\"name\":\"a\",\"type\":\"int\"}";
  private static final String B = "{\"name\":\"b\",\"type\":\"int\"}";
  private static final String OPTIONAL_B = "{\"name\":\"b\",\"type\":\"int\",\"default\":0}";

  @TempDir Path folder;
  private EmbeddedRegistry registry;

  @BeforeEach
  void start() {
    registry = EmbeddedRegistry.start(folder.resolve("registry.json"), 0);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void idsSpanSubjectsAndSurviveARestart() throws Exception {
    assertThat(register("x", A).get("id").asInt()).isEqualTo(1);
    assertThat(register("x", A, OPTIONAL_B).get("id").asInt()).isEqualTo(2);
    assertThat(register("a%2Fb+c", A).get("id").asInt()).isEqualTo(1);
    call("PUT", "/config/x", "{\"compatibility\":\"FULL\"}");
    stop();
    start();

    assertThat(register("x", A).get("version").asInt()).isEqualTo(1);
    assertThat(call("GET", "/subjects", "")).hasToString("[\"a/b+c\",\"x\"]");
    assertThat(call("GET", "/subjects/x/versions", "")).hasToString("[1,2]");
    assertThat(call("GET", "/subjects/x/versions/latest", "").get("schema"))
        .isEqualTo(call("GET", "/schemas/ids/2?subject=x", "").get("schema"));
    assertThat(call("POST", "/subjects/x", request(A, OPTIONAL_B)).get("version").asInt())
        .isEqualTo(2);
    assertThat(call("GET", "/config/x", "").get("compatibilityLevel").asText()).isEqualTo("FULL");
  }

  @Test
  void listsSchemasAndWhereEachIsUsed() throws Exception {
    register("x", A);
    register("x", A, OPTIONAL_B);
    register("y", A, OPTIONAL_B);

    assertThat(call("GET", "/schemas/ids/2/versions", ""))
        .hasToString("[{\"subject\":\"x\",\"version\":2},{\"subject\":\"y\",\"version\":1}]");
    assertThat(call("GET", "/schemas/ids/2/subjects", "")).hasToString("[\"x\",\"y\"]");
    assertThat(call("GET", "/subjects?subjectPrefix=%3A*%3Ay", "")).hasToString("[\"y\"]");
    assertThat(call("GET", "/schemas", "").get(1))
        .isEqualTo(call("GET", "/subjects/x/versions/2", ""));
    assertThat(call("GET", "/schemas?limit=-1", "").findValuesAsText("id"))
        .containsExactly("1", "2", "2");
    assertThat(call("GET", "/schemas?latestOnly=true&subjectPrefix=x", "").findValuesAsText("id"))
        .containsExactly("2");
    assertThat(call("GET", "/schemas?offset=2&limit=1", "").findValuesAsText("subject"))
        .containsExactly("y");
  }

  @ParameterizedTest
  @CsvSource({
    "BACKWARD, false, true",
    "FORWARD, true, false",
    "FULL, false, false",
    "NONE, true, true"
  })
  void eachLevelAllowsItsOwnChanges(String level, boolean mayAdd, boolean mayRemove)
      throws Exception {
    call("PUT", "/config", "{\"compatibility\":\"" + level + "\"}");
    register("grows", A);
    register("shrinks", A, B);

    assertThat(
            call("POST", "/compatibility/subjects/grows/versions/latest", request(A, B))
                .get("is_compatible")
                .asBoolean())
        .isEqualTo(mayAdd);
    assertThat(register("grows", A, B).path("error_code").asInt()).isEqualTo(mayAdd ? 0 : 40901);
    assertThat(register("shrinks", A).path("error_code").asInt()).isEqualTo(mayRemove ? 0 : 40901);
  }

  @ParameterizedTest
  @CsvSource({"BACKWARD, true", "BACKWARD_TRANSITIVE, false"})
  void aTransitiveLevelLooksAtEveryVersion(String level, boolean allowed) throws Exception {
    call("PUT", "/config/x", "{\"compatibility\":\"" + level + "\"}");
    register("x", A);
    register("x", A, OPTIONAL_B);

    assertThat(register("x", A, B).has("id")).isEqualTo(allowed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GET  | /subjects/none/versions   | ''                       | 40401
      GET  | /subjects/x/versions/9    | ''                       | 40402
      GET  | /subjects/x/versions/zero | ''                       | 42202
      GET  | /schemas/ids/9            | ''                       | 40403
      GET  | /schemas/ids/9/versions   | ''                       | 40403
      POST | /subjects/x               | {"schema":"\\"int\\""}   | 40403
      POST | /subjects/x/versions      | {"schema":"\\"nope\\""}  | 42201
      POST | /subjects/x/versions      | ''                       | 42201
      POST | /subjects/x/versions      | {"schema                 | 400
      GET  | /config/x                 | ''                       | 40408
      PUT  | /config                   | {"compatibility":"SOME"} | 42203
      GET  | /elsewhere                | ''                       | 404
      """)
  void refusesWithConfluentsCodes(String method, String path, String body, int code)
      throws Exception {
    register("x", A);

    assertThat(call(method, path, body).get("error_code").asInt()).isEqualTo(code);
  }

  @Test
  void refusesAnOversizedRequestAndAWebPage() throws Exception {
    assertThat(
            call("POST", "/subjects/x/versions", " ".repeat((1 << 20) + 1))
                .get("error_code")
                .asInt())
        .isEqualTo(413);
    HttpRequest fromPage =
        HttpRequest.newBuilder(URI.create(registry.url() + "/subjects"))
            .header("Origin", "http://localhost")
            .build();
    assertThat(HTTP.send(fromPage, HttpResponse.BodyHandlers.discarding()).statusCode())
        .isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"formatVersion\":2} | version 2, from a newer",
        "{\"formatV | damaged",
        "'' | damaged"
      })
  void aFileThatItCannotReadIsLeftAlone(String content, String why) throws IOException {
    Path file = Files.writeString(folder.resolve("other.json"), content);

    assertThatThrownBy(() -> EmbeddedRegistry.start(file, 0))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("other.json", why);
    assertThat(file).hasContent(content);
  }

  @Test
  void aReaderWaitsForTheRegistryInsteadOfBlamingTheRecord() {
    String url = registry.url();
    DeadLetter letter = DeadLetters.of("store", "t", 0, 0, null, null, "why");
    byte[] bytes =
        ClientSettings.of("localhost:1", url, "a", Map.of())
            .serde(Topic.DEAD_LETTERS)
            .serializer()
            .serialize("t", letter);
    stop();

    var reader =
        ClientSettings.of("localhost:1", url, "a", Map.of())
            .serde(Topic.DEAD_LETTERS)
            .deserializer();
    CompletableFuture<DeadLetter> read =
        CompletableFuture.supplyAsync(() -> reader.deserialize("t", bytes));
    assertThatThrownBy(() -> read.get(300, TimeUnit.MILLISECONDS))
        .isInstanceOf(TimeoutException.class);
    registry = EmbeddedRegistry.start(folder.resolve("registry.json"), URI.create(url).getPort());

    assertThat(read).succeedsWithin(TestCluster.PATIENCE).isEqualTo(letter);
  }

  private JsonNode register(String subject, String... fields) throws Exception {
    return call("POST", "/subjects/" + subject + "/versions", request(fields));
  }

  private static String request(String... fields) {
    return Json.line(
        Map.of(
            "schema",
            "{\"type\":\"record\",\"name\":\"R\",\"fields\":[" + String.join(",", fields) + "]}"));
  }

  private JsonNode call(String method, String path, String body) throws Exception {
    HttpResponse<String> response =
        HTTP.send(
            HttpRequest.newBuilder(URI.create(registry.url() + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    JsonNode json = Json.MAPPER.readTree(response.body());
    assertThat(json.path("error_code").asText("200"))
        .startsWith(String.valueOf(response.statusCode()));
    return json;
  }
}

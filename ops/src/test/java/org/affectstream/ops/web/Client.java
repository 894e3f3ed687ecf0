package org.affectstream.ops.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.affectstream.core.base.Json;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.web.WebStage;

/** Calls a test's own web stage, as an application would. */
record Client(WebStage stage) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /**
   * @param headers names and values in turn
   */
  HttpResponse<String> get(String path, String... headers) {
    return send(request(path, headers), HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> post(String path, String json, String... headers) {
    return send(
        request(path, "Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(json)),
        HttpResponse.BodyHandlers.ofString(),
        headers);
  }

  JsonNode json(String path) throws IOException {
    HttpResponse<String> response = get(path);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Json.MAPPER.readTree(response.body());
  }

  HttpResponse<Path> download(String path, Path file) {
    return send(request(path), HttpResponse.BodyHandlers.ofFile(file));
  }

  /** An event stream's lines as they come. Closing it hangs up. */
  Stream<String> lines(String path) {
    return send(request(path), HttpResponse.BodyHandlers.ofLines()).body();
  }

  int port() {
    return URI.create(stage.url()).getPort();
  }

  private HttpRequest.Builder request(String path, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(stage.url() + path.substring(1)))
            .timeout(TestCluster.PATIENCE);
    return headers.length == 0 ? request : request.headers(headers);
  }

  private static <T> HttpResponse<T> send(
      HttpRequest.Builder request, HttpResponse.BodyHandler<T> handler, String... headers) {
    for (int h = 0; h < headers.length; h += 2) {
      request.setHeader(headers[h], headers[h + 1]);
    }
    try {
      return HTTP.send(request.build(), handler);
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}

package org.affectstream.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.jspecify.annotations.Nullable;

/** HTTP calls to one of the registry's servers, with the user's credentials. */
final class RegistryHttp {
  private static final int CONNECT_MILLIS = 4_000;
  private static final int READ_MILLIS = 10_000;
  private static final int REPLY_BYTES = 16 << 20;

  record Reply(int status, JsonNode body) {
    boolean ok() {
      return status == 200;
    }

    String message() {
      return body.path("message").asText("HTTP " + status);
    }
  }

  private final String url;
  private final RegistryLogin login;
  private final Optional<SSLSocketFactory> sockets;

  RegistryHttp(String given, Map<String, String> config) {
    URI uri = parse(given);
    this.sockets = RegistryTls.sockets(config);
    this.url = withoutCredentials(uri.toString()).replaceFirst("/+$", "");
    this.login = new RegistryLogin(config, uri.getUserInfo());
  }

  /** One for each URL in a list with commas. A comma in a password does not end a URL. */
  static List<RegistryHttp> all(String urls, Map<String, String> config) {
    return Stream.of(urls.strip().split(urls.contains("@") ? ",\\s*(?=https?://)" : ",", -1))
        .map(url -> new RegistryHttp(url.strip(), config))
        .toList();
  }

  RegistryLogin login() {
    return login;
  }

  String url() {
    return url;
  }

  /**
   * A POST if there is a body, else a GET.
   *
   * @throws InputException if the server refuses the credentials, or is not trusted
   * @throws RegistryUnavailableException if it is away or fails
   */
  Reply call(String path, @Nullable String body) {
    Reply reply;
    try {
      reply = exchange(path, body);
    } catch (IOException e) {
      if (e.getCause() instanceof CertificateException) {
        throw new InputException(
            "the certificate of the schema registry at "
                + url
                + " is not trusted: "
                + Failures.rootCause(e).getMessage()
                + ". Check schema.registry.ssl.truststore.* in --config",
            e);
      }
      String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
      throw new RegistryUnavailableException(
          "cannot reach the schema registry at " + url + ": " + cause);
    }
    if (reply.status() == 401 || reply.status() == 403) {
      throw new InputException("the schema registry at " + url + " " + login.refusal());
    }
    if (reply.status() >= 500 || reply.status() == 429 || reply.status() == 408) {
      throw new RegistryUnavailableException(
          "the schema registry at " + url + " fails: " + reply.message());
    }
    return reply;
  }

  private Reply exchange(String path, @Nullable String body) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(url + path).toURL().openConnection();
    if (connection instanceof HttpsURLConnection secure) {
      sockets.ifPresent(secure::setSSLSocketFactory);
    }
    connection.setConnectTimeout(CONNECT_MILLIS);
    connection.setReadTimeout(READ_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty(
        "Accept", "application/vnd.schemaregistry.v1+json, application/json");
    login.headers().forEach(connection::setRequestProperty);
    if (body != null) {
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/vnd.schemaregistry.v1+json");
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body.getBytes(StandardCharsets.UTF_8));
      }
    }
    int status = connection.getResponseCode();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      return new Reply(
          status,
          in == null
              ? MissingNode.getInstance()
              : Json.MAPPER.readTree(in.readNBytes(REPLY_BYTES)));
    } catch (JsonProcessingException e) {
      return new Reply(status, MissingNode.getInstance());
    }
  }

  private static URI parse(String given) {
    String refusal =
        "--registry must be a URL, such as http://localhost:8081; got '"
            + withoutCredentials(given)
            + "'";
    try {
      URI uri = new URI(given.contains("://") ? given : "http://" + given);
      if (!String.valueOf(uri.getScheme()).matches("https?")
          || uri.getRawAuthority() == null
          || withoutCredentials(given).contains(",")
          || uri.getPort() > 65_535) {
        throw new InputException(refusal);
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new InputException(refusal); // The cause would quote the password.
    }
  }

  private static String withoutCredentials(String url) {
    return url.replaceFirst("^(\\w+://)?.*@", "$1");
  }
}

package org.affectstream.ops.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.affectstream.core.base.Json;
import org.affectstream.ops.net.HttpServers;
import org.affectstream.ops.net.LabAccess;
import org.affectstream.runtime.cluster.Ports;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A schema registry that Confluent's clients can use, with its data in one file. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedRegistry.class);
  private static final int REQUEST_BYTES = 1 << 20;

  private final RegistryApi api;
  private final ExecutorService workers = Executors.newCachedThreadPool();
  private final HttpServer local;
  private @Nullable HttpServer remote;

  private EmbeddedRegistry(Path file, int port) {
    api = new RegistryApi(new SchemaStore(file));
    local = HttpServers.plain(Ports.onLoopback(port), "--registry-port");
    local.createContext("/", this::handle).getFilters().add(HttpServers.NO_WEB_PAGES);
    local.setExecutor(workers);
    local.start();
  }

  /** Serves on loopback. Port 0 takes a free one. */
  public static EmbeddedRegistry start(Path file, int port) {
    return new EmbeddedRegistry(file, port);
  }

  /** Also serves other computers, over TLS, to those who have the password. */
  public void alsoServe(LabAccess lab) {
    byte[] expected = (LabAccess.USER + ":" + lab.password()).getBytes(StandardCharsets.UTF_8);
    HttpServer server = HttpServers.secure(lab);
    server
        .createContext("/", this::handle)
        .setAuthenticator(
            new BasicAuthenticator("affectstream") {
              @Override
              public boolean checkCredentials(String user, String password) {
                return MessageDigest.isEqual(
                    (user + ":" + password).getBytes(StandardCharsets.UTF_8), expected);
              }
            });
    server.setExecutor(workers);
    server.start();
    remote = server;
  }

  public String url() {
    return "http://" + Ports.LOOPBACK + ":" + local.getAddress().getPort();
  }

  @Override
  public void close() {
    local.stop(0);
    if (remote != null) {
      remote.stop(0);
    }
    workers.shutdown();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try {
      reply(
          exchange,
          200,
          api.answer(exchange.getRequestMethod(), exchange.getRequestURI(), body(exchange)));
    } catch (RegistryError e) {
      refuse(exchange, e);
    } catch (RuntimeException e) {
      LOG.error("The registry failed", e);
      refuse(
          exchange, new RegistryError(50001, "Error in the registry's store: " + e.getMessage()));
    }
  }

  private static JsonNode body(HttpExchange exchange) throws IOException {
    byte[] bytes = exchange.getRequestBody().readNBytes(REQUEST_BYTES + 1);
    if (bytes.length > REQUEST_BYTES) {
      throw new RegistryError(413, "A request has at most " + REQUEST_BYTES + " bytes");
    }
    try {
      return Json.MAPPER.readTree(bytes);
    } catch (JsonProcessingException e) {
      throw new RegistryError(400, "The request is not JSON: " + e.getOriginalMessage());
    }
  }

  private static void refuse(HttpExchange exchange, RegistryError error) throws IOException {
    reply(
        exchange,
        error.status(),
        Map.of("error_code", error.code, "message", String.valueOf(error.getMessage())));
  }

  private static void reply(HttpExchange exchange, int status, Object body) throws IOException {
    HttpServers.reply(exchange, status, "application/vnd.schemaregistry.v1+json", Json.line(body));
  }
}

package org.affectstream.ops.net;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Ports;

/** What the small servers share. They use the JDK's own, which starts in milliseconds. */
public final class HttpServers {
  /** Keeps a page in the user's browser from calling a loopback server that has no password. */
  public static final Filter NO_WEB_PAGES =
      new Filter() {
        @Override
        public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
          if (exchange.getRequestHeaders().containsKey("Origin")) {
            reply(exchange, 403, "text/plain", "Web pages may not call this server.\n");
          } else {
            chain.doFilter(exchange);
          }
        }

        @Override
        public String description() {
          return "refuses requests from web pages";
        }
      };

  static {
    // Otherwise every reply waits 40 ms for an acknowledgement, and a silent client for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
    System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "500");
  }

  private HttpServers() {}

  /** Bound, not yet started. The flag is named if the port is taken. */
  public static HttpServer plain(InetSocketAddress address, String flag) {
    try {
      return HttpServer.create(address, 0);
    } catch (IOException e) {
      throw Ports.unusable(address, flag, e);
    }
  }

  /** Bound to the registry's port for other computers, not yet started. */
  public static HttpServer secure(LabAccess lab) {
    InetSocketAddress address = Ports.address(lab.address().host(), lab.address().registryPort());
    try {
      HttpsConfigurator tls = new HttpsConfigurator(lab.serverContext());
      HttpsServer server = HttpsServer.create(address, 0);
      server.setHttpsConfigurator(tls);
      return server;
    } catch (IOException e) {
      throw Ports.unusable(address, "--listen", e);
    } catch (GeneralSecurityException e) {
      throw new InputException(lab.keyStore() + ": cannot be used: " + e.getMessage(), e);
    }
  }

  public static void reply(HttpExchange exchange, int status, String type, String body)
      throws IOException {
    try (exchange) {
      byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
      boolean headOnly = exchange.getRequestMethod().equals("HEAD");
      exchange.getResponseHeaders().set("Content-Type", type);
      exchange.sendResponseHeaders(status, headOnly ? -1 : bytes.length);
      if (!headOnly) {
        exchange.getResponseBody().write(bytes);
      }
    }
  }
}

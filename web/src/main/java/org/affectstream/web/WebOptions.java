package org.affectstream.web;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.web.experiment.Experiment;
import org.affectstream.web.http.AllowedOrigins;
import org.jspecify.annotations.Nullable;

/**
 * Where and what the pages serve. Off loopback there is always a token.
 *
 * @param port 0 for a free one; null for {@link #USUAL_PORT}, or a free one if that is taken
 * @param token what every request must show; null for none
 * @param allowed the other sites whose pages may read results
 */
public record WebOptions(
    String host,
    @Nullable Integer port,
    @Nullable String token,
    Experiment experiment,
    AllowedOrigins allowed) {
  public static final int USUAL_PORT = 8080;

  public WebOptions {
    if (port != null) {
      Ports.checkRange(port, "--web-port");
    }
    if (token != null && !token.matches("[A-Za-z0-9._~-]{16,200}")) {
      throw new InputException(
          "the web token must have 16 to 200 letters, digits, dots, dashes or underscores");
    }
    if (!resolve(host).isLoopbackAddress() && token == null) {
      byte[] random = new byte[16];
      new SecureRandom().nextBytes(random);
      token = HexFormat.of().formatHex(random);
    }
  }

  /** For no other site. */
  public WebOptions(
      String host, @Nullable Integer port, @Nullable String token, Experiment experiment) {
    this(host, port, token, experiment, AllowedOrigins.NONE);
  }

  /** On a free loopback port. */
  public static WebOptions local(Experiment experiment) {
    return new WebOptions(Ports.LOOPBACK, 0, null, experiment);
  }

  InetAddress address() {
    return resolve(host);
  }

  /** The host as a browser on this computer would name it. */
  String hostInUrl() {
    if (resolve(host).isAnyLocalAddress()) {
      return "localhost";
    }
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new InputException("--web-host " + host + ": unknown host", e);
    }
  }
}

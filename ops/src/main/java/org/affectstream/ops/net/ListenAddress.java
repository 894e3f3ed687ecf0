package org.affectstream.ops.net;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;

/** The name or address by which other computers reach this one, and the broker's port there. */
public record ListenAddress(String host, int kafkaPort) {
  private static final Pattern FORM =
      Pattern.compile("([A-Za-z0-9][A-Za-z0-9.-]{0,252})(?::([0-9]{1,5}))?");
  private static final int DEFAULT_PORT = 9094;

  public static ListenAddress parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new InputException(
          "--listen must be this computer's name or IPv4 address, with :PORT if you like; got '"
              + text
              + "'");
    }
    int port = parts.group(2) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(2));
    if (port < 1 || port > 65_534) {
      throw new InputException("--listen needs a port from 1 to 65534, got " + port);
    }
    ListenAddress address = new ListenAddress(parts.group(1), port);
    if (address.resolved().isAnyLocalAddress()) {
      throw new InputException(
          "--listen "
              + address.host
              + " names no computer. Give the name or address by which the others reach this one: the certificate and the broker must state it");
    }
    return address;
  }

  public int registryPort() {
    return kafkaPort + 1;
  }

  public boolean isLoopback() {
    return resolved().isLoopbackAddress();
  }

  /** The host as a certificate's subject alternative name. */
  String alternativeName() {
    return (host.matches("[0-9.]+") ? "ip:" : "dns:") + host;
  }

  private InetAddress resolved() {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new InputException("--listen " + host + ": unknown host", e);
    }
  }
}

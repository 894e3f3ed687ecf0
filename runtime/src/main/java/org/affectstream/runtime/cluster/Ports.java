package org.affectstream.runtime.cluster;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import org.affectstream.core.base.InputException;

/** Finds free ports, and explains taken ones. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  public static InetSocketAddress onLoopback(int port) {
    return address(LOOPBACK, port);
  }

  public static InetSocketAddress address(String host, int port) {
    return new InetSocketAddress(host, port);
  }

  /** A loopback port that was free a moment ago. */
  public static int free() {
    return checkFree(LOOPBACK, 0, "a flag");
  }

  public static int freeExcept(int reserved) {
    int port = free();
    return port == reserved ? freeExcept(reserved) : port;
  }

  /** Returns the port, or a free one for 0. The flag is named if it cannot be used. */
  public static int checkFree(String host, int port, String flag) {
    InetSocketAddress address = address(host, checkRange(port, flag));
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address);
      return socket.getLocalPort();
    } catch (IOException e) {
      throw unusable(address, flag, e);
    }
  }

  public static int checkRange(int port, String flag) {
    if (port < 0 || port > 65_535) {
      throw new InputException(flag + " must be from 0 to 65535, got " + port);
    }
    return port;
  }

  public static InputException unusable(InetSocketAddress address, String flag, IOException cause) {
    String why = String.valueOf(cause.getMessage());
    return new InputException(
        "port "
            + address.getPort()
            + " on "
            + address.getHostString()
            + (why.contains("in use")
                ? " is taken: another program is using it"
                : " cannot be used: " + why)
            + ". Choose another with "
            + flag,
        cause);
  }
}

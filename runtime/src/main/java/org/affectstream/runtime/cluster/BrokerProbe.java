package org.affectstream.runtime.cluster;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.Locale;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.BrokerAddress;
import org.affectstream.schemas.ClientSettings;

/**
 * A first knock on the broker's port. A Kafka client goes on trying a closed port in silence, and
 * takes the first bytes of a TLS or HTTP reply for a length, which it then allocates.
 */
final class BrokerProbe {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int LONGEST_REPLY = 1 << 16;
  private static final int TLS_ALERT = 0x1503;

  /** Length 10; ApiVersions (18), version 0; correlation id 0; no client id. Needs no login. */
  private static final byte[] API_VERSIONS = {0, 0, 0, 10, 0, 18, 0, 0, 0, 0, 0, 0, -1, -1};

  private BrokerProbe() {}

  /** Throws {@link InputException} unless one of the brokers is there. */
  static void check(ClientSettings settings) {
    String fault = "";
    for (BrokerAddress address : BrokerAddress.parseAll(settings.kafka())) {
      fault = fault(address, settings);
      if (fault.isEmpty()) {
        return;
      }
    }
    throw new InputException("cannot reach a Kafka broker at " + settings.kafka() + ": " + fault);
  }

  private static String fault(BrokerAddress address, ClientSettings settings) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(address.host(), address.port()), CONNECT_MILLIS);
      socket.setSoTimeout(Cluster.timeoutMillis(settings));
      String protocol = settings.adminProperties().getProperty("security.protocol", "");
      return protocol.toUpperCase(Locale.ROOT).endsWith("SSL") ? "" : faultOfReply(socket);
    } catch (IOException e) {
      return (e instanceof UnknownHostException ? "unknown host" : e.getMessage())
          + ". Start one with 'affect up', or name yours with --kafka";
    }
  }

  private static String faultOfReply(Socket socket) {
    try {
      socket.getOutputStream().write(API_VERSIONS);
      int length = new DataInputStream(socket.getInputStream()).readInt();
      if (length >>> 16 == TLS_ALERT) {
        return "it wants TLS. Give --config a file with security.protocol and your credentials";
      }
      return length > 0 && length < LONGEST_REPLY
          ? ""
          : "what answers there is not Kafka. Check --kafka";
    } catch (IOException e) {
      return "the port is open, but does not answer as Kafka does. Check --kafka, and security.protocol in --config";
    }
  }
}

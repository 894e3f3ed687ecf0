package org.affectstream.web.experiment;

import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.ByteMatrix;
import com.google.zxing.qrcode.encoder.Encoder;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.web.http.Guard;
import org.jspecify.annotations.Nullable;

/**
 * Where a room's phones find the rating page.
 *
 * @param others further addresses of this computer, for phones on another of its networks
 * @param warning why phones cannot reach it; null if they may
 */
record RoomAddress(String url, List<String> others, @Nullable String warning) {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)https?://(localhost|127(\\.[0-9]+){3}|\\[::1]|0\\.0\\.0\\.0)(:[0-9]+)?");
  private static final Pattern ORIGIN = Pattern.compile("https?://[A-Za-z0-9.:\\[\\]_-]{1,260}");
  private static final int QUIET_ZONE = 4;

  /**
   * @param origin by which the display reached the server; phones can too, unless it is loopback
   * @param networks this computer's addresses on which the server listens, loopback aside
   */
  static RoomAddress of(String origin, List<String> networks, int port) {
    if (!ORIGIN.matcher(origin).matches()) {
      throw new InputException("the origin must be like http://host:port");
    }
    if (!LOOPBACK.matcher(origin).matches()) {
      return new RoomAddress(origin + Guard.PAD, List.of(), null);
    }
    if (networks.isEmpty()) {
      return new RoomAddress(
          origin + Guard.PAD,
          List.of(),
          "Phones cannot reach this address: the server listens only on this computer. Join the room's network, and start it with --web-host 0.0.0.0. This run is kept.");
    }
    List<String> urls =
        networks.stream().map(host -> "http://" + host + ":" + port + Guard.PAD).toList();
    return new RoomAddress(urls.get(0), urls.subList(1, urls.size()), null);
  }

  /** The IPv4 addresses that a server bound to this one has on a network. */
  static List<String> networksOf(InetAddress bound) throws SocketException {
    List<String> found = new ArrayList<>();
    List<NetworkInterface> links = Collections.list(NetworkInterface.getNetworkInterfaces());
    // Bridges of containers and tunnels are seldom the room's network, so they come last.
    links.sort((one, other) -> Boolean.compare(isVirtual(one), isVirtual(other)));
    for (NetworkInterface link : links) {
      if (link.isUp() && !link.isLoopback()) {
        link.inetAddresses()
            .filter(address -> address instanceof Inet4Address && !address.isLinkLocalAddress())
            .filter(address -> bound.isAnyLocalAddress() || bound.equals(address))
            .forEach(address -> found.add(address.getHostAddress()));
      }
    }
    return found;
  }

  /** The QR code, as SVG, that opens the page and joins the seat. */
  String qrCode(String code) throws WriterException {
    ByteMatrix modules = Encoder.encode(url + "#" + code, ErrorCorrectionLevel.M).getMatrix();
    StringBuilder dark = new StringBuilder();
    for (int y = 0; y < modules.getHeight(); y++) {
      for (int x = 0; x < modules.getWidth(); x++) {
        if (modules.get(x, y) == 1) {
          dark.append('M').append(x + QUIET_ZONE).append(' ').append(y + QUIET_ZONE);
          dark.append("h1v1h-1z");
        }
      }
    }
    int side = modules.getWidth() + 2 * QUIET_ZONE;
    return "<svg xmlns='http://www.w3.org/2000/svg' shape-rendering='crispEdges' viewBox='0 0 "
        + side
        + " "
        + side
        + "'><rect width='100%' height='100%' fill='white'/><path d='"
        + dark
        + "'/></svg>";
  }

  private static boolean isVirtual(NetworkInterface link) {
    return link.getName().matches("(docker|br-|veth|virbr|vmnet|vbox|tun|tap|utun|wg).*");
  }
}

package org.affectstream.ops.forward;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;

/** Sends readings as OSC over UDP. Nothing tells whether anyone listens. */
final class OscDestination implements Destination {
  static final String PREFIX = "osc:";
  private static final Pattern FORM = Pattern.compile(PREFIX + "(?://)?([^\\s/]+):(\\d{1,5})");

  private final String name;
  private final String prefix;
  private final Feedback feedback;
  private final InetSocketAddress address;
  private final DatagramSocket socket;

  OscDestination(String name, String prefix, Feedback feedback) {
    Matcher parts = FORM.matcher(name);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65_535) {
      throw new InputException(name + ": must be osc:HOST:PORT, with a port from 1 to 65535");
    }
    this.name = name;
    this.prefix = prefix;
    this.feedback = feedback;
    this.address = new InetSocketAddress(parts.group(1), port);
    if (address.isUnresolved()) {
      throw new InputException(name + ": unknown host");
    }
    try {
      this.socket = new DatagramSocket();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot open a UDP socket: " + e.getMessage(), e);
    }
  }

  @Override
  public void send(Reading reading) {
    try {
      for (byte[] packet : OscPackets.of(prefix, reading)) {
        socket.send(new DatagramPacket(packet, packet.length, address));
      }
    } catch (IOException e) {
      feedback.warn(name + ": results are dropped while it cannot be reached: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}

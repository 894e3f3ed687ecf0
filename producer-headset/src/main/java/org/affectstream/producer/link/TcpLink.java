package org.affectstream.producer.link;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;

/** A device, or a bridge to one, that listens on a TCP port. */
public final class TcpLink implements Link {
  private static final int CONNECT_MILLIS = 3000;

  /** An IPv6 host keeps its brackets. */
  public record Address(String host, int port) implements Port {
    private static final Pattern FORM = Pattern.compile("(?://)?([^\\s/]+):(\\d{1,5})");

    static Address parse(String text) {
      Matcher parts = FORM.matcher(text);
      int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
      if (port < 1 || port > 65_535) {
        throw new InputException(
            TCP + text + ": must be tcp:HOST:PORT, with a port from 1 to 65535");
      }
      return new Address(parts.group(1), port);
    }

    @Override
    public Link open(int baud) throws IOException {
      Socket socket = new Socket();
      try {
        socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
        socket.setSoTimeout(READ_TIMEOUT_MILLIS);
        socket.setTcpNoDelay(true);
        return new TcpLink(socket);
      } catch (IOException e) {
        socket.close();
        throw e instanceof UnknownHostException ? new IOException("unknown host", e) : e;
      }
    }

    @Override
    public String shortName() {
      return host + "-" + port;
    }

    @Override
    public String toString() {
      return TCP + host + ":" + port;
    }
  }

  private final Socket socket;

  private TcpLink(Socket socket) {
    this.socket = socket;
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int length;
    try {
      length = socket.getInputStream().read(buffer);
    } catch (SocketTimeoutException e) {
      return 0;
    }
    if (length < 0) {
      throw new IOException("the device closed the connection");
    }
    return length;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      // Nothing more was wanted from it.
    }
  }
}

package org.affectstream.ops.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** Carries TCP from one loopback port to another, until the network is cut. */
final class Proxy implements AutoCloseable {
  private final ServerSocket server;
  private final int targetPort;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile CountDownLatch mended = new CountDownLatch(0);

  Proxy(int targetPort) throws IOException {
    this.targetPort = targetPort;
    server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    inBackground(this::accept);
  }

  int port() {
    return server.getLocalPort();
  }

  /** Nothing gets through, and neither side is told. */
  void cut() {
    mended = new CountDownLatch(1);
  }

  /** What was under way is either lost with its connection, or delivered late. */
  void mend(boolean deliverLate) {
    if (!deliverLate) {
      sockets.forEach(this::drop);
    }
    mended.countDown();
  }

  @Override
  public void close() throws IOException {
    server.close();
    mend(false);
  }

  private void accept() {
    while (!server.isClosed()) {
      try {
        Socket client = server.accept();
        inBackground(() -> connect(client));
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void connect(Socket client) {
    try {
      Socket target = new Socket(InetAddress.getLoopbackAddress(), targetPort);
      inBackground(() -> carry(target, client));
      carry(client, target);
    } catch (IOException brokerIsDown) {
      drop(client);
    }
  }

  private void carry(Socket from, Socket to) {
    sockets.add(from);
    byte[] buffer = new byte[64 << 10];
    try {
      to.setTcpNoDelay(true);
      for (int count = 0; count >= 0; count = from.getInputStream().read(buffer)) {
        mended.await();
        to.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException | InterruptedException ended) {
      // Either side may hang up at any time.
    } finally {
      drop(from);
      drop(to);
    }
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "proxy");
    thread.setDaemon(true);
    thread.start();
  }
}

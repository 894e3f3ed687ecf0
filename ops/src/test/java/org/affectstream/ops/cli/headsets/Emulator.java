package org.affectstream.ops.cli.headsets;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.testing.Wire;
import org.affectstream.ops.testing.TestCluster;
import org.awaitility.Awaitility;

/**
 * A device behind a real socket or a real pseudo-terminal. Every channel carries a 10 Hz sine of 20
 * µV on a 10 mV offset. A Cyton is silent until it is started, and takes its gains from commands.
 */
final class Emulator implements AutoCloseable {
  static final double MICROVOLTS = 20;

  private static final Pattern GAIN_COMMAND = Pattern.compile("x(.)0(\\d)0110X");
  private static final int[] ADS1299_GAINS = {1, 2, 4, 6, 8, 12, 24};

  private final Wire wire;
  private final Path terminal;
  private final int[] gains;
  private final Deque<Closeable> open = new ConcurrentLinkedDeque<>();
  private int tcpPort;
  private volatile boolean streaming;

  /** On TCP if the pseudo-terminal's path is null. */
  Emulator(Wire wire, Path terminal) {
    this.wire = wire;
    this.terminal = terminal;
    this.gains = new int[wire.channels];
    Arrays.fill(gains, wire == Wire.ADS1298 ? 6 : 24);
  }

  String port() {
    return terminal == null ? "tcp:127.0.0.1:" + tcpPort : "serial:" + terminal;
  }

  void plugIn() throws IOException {
    if (terminal == null) {
      ServerSocket server = new ServerSocket();
      open.push(server);
      server.setReuseAddress(true);
      server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), tcpPort));
      tcpPort = server.getLocalPort();
      inBackground(
          () -> {
            Socket socket = server.accept();
            open.push(socket);
            serve(socket.getInputStream(), socket.getOutputStream());
          });
    } else {
      Process socat = new ProcessBuilder("socat", "pty,rawer,link=" + terminal, "stdio").start();
      open.push(() -> socat.toHandle().onExit().join());
      open.push(socat.toHandle()::destroy);
      Awaitility.await()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(10))
          .atMost(TestCluster.PATIENCE)
          .until(() -> Files.exists(terminal));
      serve(socat.getInputStream(), socat.getOutputStream());
    }
  }

  void unplug() throws IOException {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  @Override
  public void close() throws IOException {
    unplug();
  }

  private void serve(InputStream in, OutputStream out) {
    boolean cyton = wire == Wire.CYTON || wire == Wire.DAISY;
    streaming = !cyton;
    inBackground(() -> stream(out));
    if (cyton) {
      inBackground(() -> obey(in, out));
    }
  }

  private void stream(OutputStream out) throws IOException, InterruptedException {
    double rate = wire == Wire.ADS1298 ? 512 : wire == Wire.DAISY ? 125 : 250;
    Closeable plug = open.peekLast();
    while (!streaming && plug == open.peekLast()) {
      Thread.sleep(20);
    }
    long started = System.nanoTime();
    for (long n = 0; streaming; Thread.sleep(20)) {
      for (; n < (System.nanoTime() - started) / 1e9 * rate; n++) {
        double volts = (10_000 + MICROVOLTS * Math.sin(2 * Math.PI * 10 * n / rate)) / 1e6;
        double reference = wire == Wire.ADS1298 ? 2.4 : 4.5;
        out.write(
            wire.sample(
                n,
                Arrays.stream(gains)
                    .map(gain -> (int) Math.round(volts * gain / reference * 8_388_607))
                    .toArray()));
      }
      out.flush();
    }
  }

  private void obey(InputStream in, OutputStream out) throws IOException {
    for (int command = in.read(); command >= 0; command = in.read()) {
      switch (command) {
        case 'b', 's' -> streaming = command == 'b';
        case 'v' -> out.write(Wire.ascii("OpenBCI V3 8-16 channel\nFirmware: v3.1.1\n$$$"));
        case 'C' -> out.write(Wire.ascii("16$$$"));
        case 'x' ->
            out.write(
                Wire.ascii(setGain("x" + new String(in.readNBytes(8), StandardCharsets.US_ASCII))));
        default -> {}
      }
      out.flush();
    }
  }

  private String setGain(String command) {
    Matcher parts = GAIN_COMMAND.matcher(command);
    if (!parts.matches()) {
      return "Failure: 9th char not X$$$";
    }
    gains["12345678QWERTYUI".indexOf(parts.group(1))] =
        ADS1299_GAINS[Integer.parseInt(parts.group(2))];
    return "Success: Channel set for " + parts.group(1) + "$$$";
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private static void inBackground(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException e) {
                // Unplugged.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}

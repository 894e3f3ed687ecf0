package org.affectstream.producer.device;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import org.affectstream.core.testing.Wire;

/**
 * A HackEEG behind a loopback socket, behaving as its firmware does. It keeps its mode and
 * registers from one connection to the next. Every input is at 1 mV, but input 3, which is open.
 */
final class HackEegBoard implements AutoCloseable {
  static final double MICROVOLTS = 1000;
  private static final int[] GAINS = {1, 2, 4, 6, 8, 12, 24};

  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final int[] registers = new int[0x18];
  private Wire mode;
  private volatile boolean streaming;
  private long number;

  HackEegBoard(Wire mode, boolean streaming) throws IOException {
    this.mode = mode;
    this.streaming = streaming;
    Arrays.fill(registers, 5, 13, 0x60);
    Thread thread = new Thread(this::run);
    thread.setDaemon(true);
    thread.start();
  }

  int port() {
    return server.getLocalPort();
  }

  boolean isStreaming() {
    return streaming;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void run() {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        socket.setSoTimeout(4);
        serve(socket.getInputStream(), socket.getOutputStream());
      } catch (IOException e) {
        // The host has gone.
      }
    }
  }

  private void serve(InputStream in, OutputStream out) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int i = 0; streaming && i < 50; i++) {
      out.write(sample()); // These waited in the port's buffer.
    }
    while (true) {
      try {
        int next = in.read();
        if (next < 0) {
          return;
        } else if (next == '\n') {
          out.write(Wire.ascii(obey(line.toString().strip()) + "\r\n"));
          line.setLength(0);
        } else {
          line.append((char) next);
        }
      } catch (SocketTimeoutException idle) {
        out.write(streaming ? sample() : new byte[0]);
      }
    }
  }

  private String obey(String line) {
    if (mode != Wire.HACKEEG_BASE64) {
      if (!line.equals("{\"COMMAND\":\"text\"}")) {
        return "{\"STATUS_CODE\":400,\"STATUS_TEXT\":\"Bad Request\"}";
      }
      mode = Wire.HACKEEG_BASE64;
      return "200 Ok";
    }
    String[] words = line.split(" ", -1);
    switch (words[0]) {
      case "rdatac", "sdatac" -> streaming = words[0].equals("rdatac");
      case "start" -> number = 0;
      case "stop" -> {}
      case "wreg" -> {
        if (!streaming) { // The chip ignores a write while it streams.
          registers[Integer.parseInt(words[1], 16)] = Integer.parseInt(words[2], 16);
        }
        return "200 Ok (Write Register " + words[1] + " " + words[2] + ") \r\n";
      }
      default -> {
        return "406 Error: Unrecognized command.\r\n";
      }
    }
    return "200 Ok";
  }

  private byte[] sample() {
    int[] counts = new int[8];
    Arrays.setAll(
        counts,
        c -> (int) Math.round(MICROVOLTS * GAINS[registers[5 + c] >> 4] / 4.5e6 * 8_388_607));
    if (mode != Wire.HACKEEG_BASE64) {
      return mode.sample(number++, counts);
    }
    int open = (registers[0x17] & 0x02) == 0 ? 0 : registers[0x0F] & 0b100;
    ByteBuffer payload = ByteBuffer.allocate(35).order(ByteOrder.LITTLE_ENDIAN);
    payload.putInt(0).putInt((int) number++).put(Wire.ads(0xC00000 | (open << 12), counts));
    return Wire.ascii(Base64.getEncoder().encodeToString(payload.array()) + "\r\n");
  }
}

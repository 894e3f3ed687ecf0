package org.affectstream.producer.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.InputException;

/** A serial port at 8 data bits, no parity, one stop bit. */
public final class SerialLink implements Link {
  private static final int WRITE_TIMEOUT_MILLIS = 1000;

  /** A name such as /dev/ttyUSB0 or COM3, or a link to one, which is followed at each opening. */
  public record Address(String name) implements Port {
    public Address {
      if (name.isBlank()) {
        throw new InputException(
            "serial: needs a port's name after it; 'affect devices' lists them");
      }
    }

    @Override
    public Link open(int baud) throws IOException {
      SerialPort port = find();
      port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
      port.setComPortTimeouts(
          SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING,
          READ_TIMEOUT_MILLIS,
          WRITE_TIMEOUT_MILLIS);
      if (!port.openPort()) {
        throw new IOException(causeOf(port.getLastErrorCode(), File.separatorChar == '/'));
      }
      return new SerialLink(port);
    }

    @Override
    public String shortName() {
      return name.replaceFirst(".*[/\\\\](?=.)", "");
    }

    @Override
    public String toString() {
      return SERIAL + name;
    }

    private SerialPort find() throws IOException {
      // Given a path that is not there, the library would take its namesake in /dev.
      File file = new File(name);
      boolean isPath = File.separatorChar == '/' && (name.contains("/") || file.exists());
      if (isPath && file.isFile()) {
        throw new IOException("it is a file, not a port; play captured bytes as capture:" + name);
      }
      try {
        return SerialPort.getCommPort(isPath ? file.toPath().toRealPath().toString() : name);
      } catch (SerialPortInvalidPortException | IOException e) {
        throw new IOException("no such port; 'affect devices' lists them", e);
      }
    }

    /**
     * On Windows the codes are the system's. Elsewhere they are errno's, but for 2, by which the
     * library says that this process has the port open; a missing port has been refused before.
     */
    static String causeOf(int error, boolean posix) {
      String inUse = "another program is using it";
      return switch (error) {
        case 2 ->
            posix
                ? "it is open already; is it in the rig twice, under two names?"
                : "no such port; 'affect devices' lists them";
        case 5 -> posix ? "input/output error; there is no working device behind it" : inUse;
        case 11, 16 -> inUse;
        case 13 -> "no permission; on Linux, join the group that owns it, usually dialout";
        default ->
            "it is no serial port, or cannot run at that --baud (system error " + error + ")";
      };
    }
  }

  /** A port that the system lists. The USB fields are empty for other kinds. */
  public record Listed(String port, String description, String usbId, String serialNumber) {}

  private final SerialPort port;

  private SerialLink(SerialPort port) {
    this.port = port;
  }

  /** The computer's serial ports. None is opened. */
  public static List<Listed> list() {
    return Arrays.stream(SerialPort.getCommPorts())
        .map(SerialLink::describe)
        .sorted(Comparator.comparing(Listed::port))
        .toList();
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int length = port.readBytes(buffer, buffer.length);
    // A port that has hung up reads as empty; only asking it for more shows that it is gone.
    if (length < 0 || (length == 0 && port.bytesAvailable() < 0)) {
      throw new IOException("unplugged");
    }
    return length;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException("it takes no commands");
    }
  }

  @Override
  public void close() {
    port.closePort();
  }

  private static Listed describe(SerialPort port) {
    boolean usb = port.getVendorID() > 0;
    return new Listed(
        Port.SERIAL + port.getSystemPortPath(),
        port.getPortDescription(),
        usb ? String.format(Locale.ROOT, "%04x:%04x", port.getVendorID(), port.getProductID()) : "",
        usb ? port.getSerialNumber() : "");
  }
}

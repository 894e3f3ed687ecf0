package org.affectstream.producer.link;

import java.io.IOException;

/** Where a live device is: {@code serial:NAME} or {@code tcp:HOST:PORT}. */
public sealed interface Port permits SerialLink.Address, TcpLink.Address {
  String SERIAL = "serial:";
  String TCP = "tcp:";

  static boolean isPort(String source) {
    return source.startsWith(SERIAL) || source.startsWith(TCP);
  }

  /** A name with neither prefix is a serial port's. */
  static Port parse(String text) {
    if (text.startsWith(TCP)) {
      return TcpLink.Address.parse(text.substring(TCP.length()));
    }
    return new SerialLink.Address(text.startsWith(SERIAL) ? text.substring(SERIAL.length()) : text);
  }

  /** The exception's message is the cause in plain words. Only serial ports have a baud rate. */
  Link open(int baud) throws IOException;

  /** A headset's id, for want of a better one. */
  String shortName();
}

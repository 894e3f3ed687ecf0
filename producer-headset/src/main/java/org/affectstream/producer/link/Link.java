package org.affectstream.producer.link;

import java.io.IOException;

/** An open connection to a device. */
public interface Link extends AutoCloseable {
  int READ_TIMEOUT_MILLIS = 100;

  /** Waits a moment for bytes, and returns how many came; throws once the device has gone. */
  int read(byte[] buffer) throws IOException;

  void write(byte[] bytes) throws IOException;

  @Override
  void close();
}

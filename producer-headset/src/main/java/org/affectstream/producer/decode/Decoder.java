package org.affectstream.producer.decode;

import java.util.List;

/** Turns one connection's bytes into frames. How the bytes are cut into reads changes nothing. */
public interface Decoder {
  /** The frames that the first {@code length} bytes complete. The newest may be held back. */
  List<Frame> decode(byte[] bytes, int length);

  /** The line has gone quiet: gives the frame held back, if the bytes stop exactly at its end. */
  List<Frame> pause();

  /** The bytes have ended: gives the frames held back. Bytes after this are a new stream. */
  List<Frame> finish();

  /** Frames dropped so far because they were damaged or incomplete. */
  long damaged();
}

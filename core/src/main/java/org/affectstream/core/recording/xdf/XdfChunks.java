package org.affectstream.core.recording.xdf;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.InputFiles;

/** A cursor over the chunks of an XDF file. A cut or damaged chunk ends it, with a warning. */
final class XdfChunks implements AutoCloseable {
  static final int STREAM_HEADER = 2;
  static final int SAMPLES = 3;
  static final int CLOCK_OFFSET = 4;

  private static final int LARGEST_CHUNK_BYTES = 64 << 20;
  private static final int MAGIC_BYTES = 4;

  private final ReadContext context;
  private final InputStream in;
  private long number;
  private long unread = MAGIC_BYTES;
  private int tag;
  private int stream;
  private boolean ended;

  XdfChunks(ReadContext context) throws IOException {
    this.context = context;
    this.in = InputFiles.open(context.file());
  }

  /** Moves to the next chunk of a stream's header, samples or clock; false at the end. */
  boolean next() throws IOException {
    try {
      while (!ended) {
        in.skipNBytes(unread);
        int lengthBytes = in.read();
        if (lengthBytes < 0) {
          break;
        }
        number++;
        long length =
            lengthBytes == 1 || lengthBytes == 4 || lengthBytes == 8
                ? littleEndian(lengthBytes)
                : -1;
        if (length < Short.BYTES || length > 1L << 40) {
          return stop("is damaged");
        }
        tag = (int) littleEndian(Short.BYTES);
        unread = length - Short.BYTES;
        if (tag >= STREAM_HEADER && tag <= CLOCK_OFFSET && unread >= Integer.BYTES) {
          stream = (int) littleEndian(Integer.BYTES);
          unread -= Integer.BYTES;
          return true;
        }
      }
      ended = true;
      return false;
    } catch (EOFException e) {
      return stop("is cut short");
    }
  }

  int tag() {
    return tag;
  }

  int stream() {
    return stream;
  }

  /** Counted from 1. */
  long number() {
    return number;
  }

  String place() {
    return "chunk " + number;
  }

  /** What follows the stream's id; empty if the file ends within it. */
  Optional<ByteBuffer> content() throws IOException {
    if (unread > LARGEST_CHUNK_BYTES) {
      throw context.refusal(
          place(),
          "claims " + unread + " bytes; the limit is " + (LARGEST_CHUNK_BYTES >> 20) + " MiB");
    }
    try {
      byte[] bytes = in.readNBytes((int) unread); // Grows with what is there, not what is claimed.
      if (bytes.length == unread) {
        unread = 0;
        return Optional.of(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
      }
      stop("is cut short");
    } catch (EOFException e) {
      stop("is cut short");
    }
    return Optional.empty();
  }

  private boolean stop(String fault) {
    context.warn("cut chunks", place(), fault + ", so only what precedes it is read");
    ended = true;
    return false;
  }

  private long littleEndian(int bytes) throws IOException {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      value |= (long) next << (8 * i);
    }
    return value;
  }

  @Override
  public void close() {
    InputFiles.close(in);
  }
}

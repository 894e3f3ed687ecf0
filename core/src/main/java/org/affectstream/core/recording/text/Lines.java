package org.affectstream.core.recording.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import org.affectstream.core.base.InputException;

/** The lines of a text file, one at a time, whatever its encoding and line ends. */
public final class Lines implements AutoCloseable {
  static final int LONGEST_LINE_BYTES = 1 << 20;

  private final Path file;
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private boolean afterCarriageReturn;

  private byte[] line = new byte[1 << 10];
  private int length;
  private long number;
  private boolean terminated;

  public Lines(Path file) {
    this.file = file;
    try {
      InputStream raw = InputFiles.open(file);
      try {
        this.in = Encodings.narrow(raw);
      } catch (IOException e) {
        raw.close();
        throw e;
      }
    } catch (IOException e) {
      throw InputFiles.unreadable(file, e);
    }
  }

  /** Moves to the next line; false at the end. */
  public boolean next() {
    length = 0;
    return readLine();
  }

  /** Adds a line break and the next line to this one; false at the end. */
  boolean extend() {
    append(new byte[] {'\n'}, 0, 1);
    return readLine();
  }

  public String text() {
    return Encodings.decode(line, 0, length);
  }

  /** Counted from 1. */
  public long number() {
    return number;
  }

  byte[] bytes() {
    return line;
  }

  int length() {
    return length;
  }

  /** False for a last line with no line end, which may have been cut. */
  boolean terminated() {
    return terminated;
  }

  private boolean readLine() {
    int before = length;
    terminated = false;
    while (!terminated && (position < limit || fill())) {
      if (afterCarriageReturn && buffer[position] == '\n') {
        position++;
      }
      int end = position;
      while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
        end++;
      }
      append(buffer, position, end - position);
      terminated = end < limit;
      afterCarriageReturn = terminated && buffer[end] == '\r';
      position = terminated ? end + 1 : end;
    }
    if (!terminated && length == before) {
      return false;
    }
    number++;
    return true;
  }

  private void append(byte[] source, int from, int count) {
    if (length + count > LONGEST_LINE_BYTES) {
      throw new InputException(
          file
              + ", line "
              + (number + 1)
              + ": the row is longer than the limit of 1 MiB, or a quote before it is never closed");
    }
    if (length + count > line.length) {
      line = Arrays.copyOf(line, 2 * (length + count));
    }
    System.arraycopy(source, from, line, length, count);
    length += count;
  }

  private boolean fill() {
    try {
      position = 0;
      limit = Math.max(0, in.read(buffer));
      return limit > 0;
    } catch (IOException e) {
      throw InputFiles.unreadable(file, e);
    }
  }

  @Override
  public void close() {
    InputFiles.close(in);
  }
}

package org.affectstream.core.recording.text;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.affectstream.core.base.InputException;

/** Opens the user's files, and words what goes wrong with them. */
public final class InputFiles {
  private static final int GZIP_MAGIC = 0x1F8B;
  private static final int TEXTS_SHOWN = 12;

  private InputFiles() {}

  /** Refuses what is missing, empty, or not a file that can be read more than once. */
  public static void checkReadable(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": is a folder, not a file");
    }
    if (!Files.exists(file)) {
      throw new InputException(file + ": no such file");
    }
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + ": is a pipe or a device; save it to a file first");
    }
    if (!Files.isReadable(file)) {
      throw new InputException(file + ": cannot be read: no permission");
    }
    if (file.toFile().length() == 0) {
      throw new InputException(file + ": the file is empty");
    }
  }

  /** The file's bytes, unpacked if it is gzipped. The stream is buffered. */
  public static InputStream open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
    try {
      in.mark(2);
      boolean gzipped = (in.read() << 8 | in.read()) == GZIP_MAGIC;
      in.reset();
      return gzipped ? new BufferedInputStream(new GZIPInputStream(in, 1 << 16), 1 << 16) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The first kilobyte, unpacked if need be, with one character for each byte. */
  public static String head(Path file) throws IOException {
    try (InputStream in = open(file)) {
      return new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1);
    }
  }

  /** For formats that are read out of order, which a gzipped file does not allow. */
  public static FileChannel openUnpacked(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      if ((in.read() << 8 | in.read()) == GZIP_MAGIC) {
        throw new InputException(file + ": is gzipped; unpack it first");
      }
    }
    return FileChannel.open(file);
  }

  /** Fills the buffer from that position of the file, and flips it for reading. */
  public static ByteBuffer readFully(FileChannel channel, long position, ByteBuffer buffer)
      throws IOException {
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new EOFException();
      }
    }
    return buffer.flip();
  }

  /** So many bytes from that position of the file, for reading in little-endian order. */
  public static ByteBuffer littleEndian(FileChannel channel, long position, int bytes)
      throws IOException {
    return readFully(channel, position, ByteBuffer.allocate(bytes)).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static InputException unreadable(Path file, IOException cause) {
    String reason = cause instanceof EOFException ? "it is cut short" : cause.getMessage();
    return new InputException(file + ": cannot be read: " + reason, cause);
  }

  /** Closes a file that was only read, where a failure loses nothing. */
  public static void close(Closeable input) {
    try {
      input.close();
    } catch (IOException e) {
      throw new UncheckedIOException("a file could not be closed: " + e.getMessage(), e);
    }
  }

  /** The first few of the texts, each in quotes, and how many more there are. */
  public static String quote(List<String> texts) {
    String shown =
        texts.stream().limit(TEXTS_SHOWN).map(InputFiles::quote).collect(Collectors.joining(", "));
    return texts.size() > TEXTS_SHOWN
        ? shown + " and " + (texts.size() - TEXTS_SHOWN) + " more"
        : shown;
  }

  /** Text from a file, in quotes and short enough for a message. */
  public static String quote(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 57) + "..." : text) + "'";
  }
}

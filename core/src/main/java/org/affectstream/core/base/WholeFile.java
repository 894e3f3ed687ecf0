package org.affectstream.core.base;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** Writes a file so that it appears whole or not at all. */
public final class WholeFile {
  /** Produces a file's bytes. It need not close the stream. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private WholeFile() {}

  /** Refuses a path that cannot be written, so that long work is not done in vain. */
  public static void checkWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new InputException(file + ": is a folder; give a file name");
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException(file + ": cannot be written: there is no folder " + folder);
    }
    if (!Files.isWritable(folder)) {
      throw new InputException(file + ": cannot be written: no permission for " + folder);
    }
  }

  public static void write(Path file, byte[] bytes) {
    write(file, out -> out.write(bytes));
  }

  public static void write(Path file, Content content) {
    write(file, draftFor(file), content);
  }

  /**
   * For a command's long output: Ctrl-C leaves no draft behind. The JVM remembers each call until
   * it ends, so a server must not use this.
   */
  public static void writeOnce(Path file, Content content) {
    Path draft = draftFor(file);
    draft.toFile().deleteOnExit();
    write(file, draft, content);
  }

  private static Path draftFor(Path file) {
    checkWritable(file);
    return file.resolveSibling("." + UUID.randomUUID() + ".part");
  }

  private static void write(Path file, Path draft, Content content) {
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        if (channel.isOpen()) {
          out.flush();
          channel.force(true);
        }
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": cannot be written: no permission", e);
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": cannot be written: " + e.getMessage(), e);
    } finally {
      draft.toFile().delete();
    }
  }
}

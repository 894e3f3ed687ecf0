package org.affectstream.store.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.affectstream.core.base.InputException;

/** One file of the archive cannot be read. The others are not affected. */
public final class DamagedFileException extends InputException {
  private static final long serialVersionUID = 1L;

  private final transient Path file;

  DamagedFileException(Path file, Exception cause) {
    super(file + ": is damaged: " + reason(cause), cause);
    this.file = file;
  }

  public Path file() {
    return file;
  }

  /** For a reader that goes on without the file. */
  public String asWarning() {
    return getMessage() + "; it is left out";
  }

  /** Our own checks throw plain IOExceptions; Parquet's messages would only puzzle the reader. */
  private static String reason(Exception cause) {
    Throwable inner = cause instanceof UncheckedIOException ? cause.getCause() : cause;
    boolean plain =
        inner != null && inner.getClass() == IOException.class && inner.getCause() == null;
    return plain ? String.valueOf(cause.getMessage()) : "its contents cannot be decoded";
  }
}

package org.affectstream.ops.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.core.base.InputException;

/** A folder that one process has to itself. The lock goes with the process, even on kill -9. */
public final class DataFolder implements AutoCloseable {
  /** Closing a second channel on a locked file would release the lock, so none is opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private DataFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Creates the folder if need be, and refuses one that is in use. */
  public static DataFolder claim(Path folder) {
    return tryClaim(folder)
        .orElseThrow(
            () ->
                new InputException(
                    folder
                        + ": this data folder is in use by another affect process. Stop that one, or choose another with --data"));
  }

  /** Creates the folder if need be. Empty if it is in use. */
  public static synchronized Optional<DataFolder> tryClaim(Path folder) {
    checkNotFile(folder);
    try {
      Path path = Files.createDirectories(folder.toAbsolutePath()).toRealPath();
      if (HELD.contains(path)) {
        return Optional.empty();
      }
      FileChannel lock =
          FileChannel.open(
              path.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        return Optional.empty();
      }
      HELD.add(path);
      return Optional.of(new DataFolder(path, lock));
    } catch (IOException e) {
      String why = e instanceof AccessDeniedException ? "no permission" : e.getMessage();
      throw new InputException(folder + ": cannot be used as the data folder: " + why, e);
    }
  }

  public static void checkNotFile(Path folder) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(folder + ": is a file; --data needs a folder");
    }
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(path);
    }
  }
}

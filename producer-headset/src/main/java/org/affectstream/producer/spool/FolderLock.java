package org.affectstream.producer.spool;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Marks a spool's folder as in use, through a file beside it. The system lets go of the lock when
 * the process dies, however it dies.
 */
final class FolderLock implements AutoCloseable {
  /**
   * Closing any handle on a file drops all the process's locks on it, so none may be opened twice.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final RandomAccessFile handle;

  private FolderLock(Path file, RandomAccessFile handle) {
    this.file = file;
    this.handle = handle;
  }

  /** Empty if a running producer has it. */
  static Optional<FolderLock> tryFor(Path folder) throws IOException {
    Path file = folder.resolveSibling(folder.getFileName() + ".lock").toAbsolutePath().normalize();
    if (!HELD.add(file)) {
      return Optional.empty();
    }
    boolean locked = false;
    try {
      RandomAccessFile handle = new RandomAccessFile(file.toFile(), "rw");
      locked = handle.getChannel().tryLock() != null;
      if (locked) {
        return Optional.of(new FolderLock(file, handle));
      }
      handle.close();
      return Optional.empty();
    } finally {
      if (!locked) {
        HELD.remove(file);
      }
    }
  }

  void deleteFile() throws IOException {
    Files.deleteIfExists(file);
  }

  @Override
  public void close() throws IOException {
    try {
      handle.close();
    } finally {
      HELD.remove(file);
    }
  }
}

package org.affectstream.store.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** One holder at a time, among threads and processes. A killed process's lock goes with it. */
public final class FolderLock implements AutoCloseable {
  private static final long RETRY_MILLIS = 10;

  /** Closing any channel on a file drops the whole process's lock, so threads queue here first. */
  private static final Map<Path, Semaphore> IN_PROCESS = new ConcurrentHashMap<>();

  private final Semaphore turn;
  private final FileChannel channel;

  private FolderLock(Semaphore turn, FileChannel channel) {
    this.turn = turn;
    this.channel = channel;
  }

  /** The lock of this name in the archive; empty if another still holds it after the wait. */
  public static Optional<FolderLock> take(Path archive, String name, Duration wait) {
    Path folder = archive.resolve(TopicFolder.BOOKS);
    long deadline = System.nanoTime() + wait.toNanos();
    try {
      Path file = Files.createDirectories(folder).toRealPath().resolve(name + ".lock");
      Optional<FolderLock> lock = attempt(file);
      while (lock.isEmpty() && System.nanoTime() < deadline) {
        Thread.sleep(RETRY_MILLIS);
        lock = attempt(file);
      }
      return lock;
    } catch (IOException e) {
      throw new UncheckedIOException(folder + ": cannot be written: " + FolderFiles.reason(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      turn.release();
    }
  }

  private static Optional<FolderLock> attempt(Path file) throws IOException {
    Semaphore turn = IN_PROCESS.computeIfAbsent(file, unused -> new Semaphore(1));
    if (!turn.tryAcquire()) {
      return Optional.empty();
    }
    FolderLock lock;
    try {
      lock =
          new FolderLock(
              turn, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
    } catch (IOException e) {
      turn.release();
      throw e;
    }
    boolean held = false;
    try {
      held = lock.channel.tryLock() != null;
      return held ? Optional.of(lock) : Optional.empty();
    } finally {
      if (!held) {
        lock.close();
      }
    }
  }
}

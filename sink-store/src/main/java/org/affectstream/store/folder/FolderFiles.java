package org.affectstream.store.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Lists and syncs the archive's folders, and says in plain words why that failed. */
final class FolderFiles {
  private FolderFiles() {}

  /** Makes renames survive a power cut. */
  static void sync(Path directory) throws IOException {
    try (FileChannel channel = FileChannel.open(directory)) {
      channel.force(true);
    } catch (AccessDeniedException e) {
      // Windows cannot open a folder; its file system journals renames by itself.
    }
  }

  static List<Path> list(Path directory, String suffix) {
    try (Stream<Path> entries = Files.list(directory)) {
      // Finder leaves a hidden "._" twin beside each file on some disks.
      return entries
          .filter(entry -> nameOf(entry).endsWith(suffix) && !nameOf(entry).startsWith("._"))
          .sorted()
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(directory + ": cannot be read: " + reason(e), e);
    }
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }

  static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "no permission";
    }
    return e instanceof NoSuchFileException
        ? e.getMessage() + " has gone"
        : String.valueOf(e.getMessage());
  }
}

package org.affectstream.store.upkeep;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.affectstream.core.base.Feedback;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.DamagedFileException;
import org.affectstream.store.folder.FolderLock;
import org.affectstream.store.folder.TopicFolder;

/**
 * Merges small files into large ones, in which each session's rows lie together. It may run beside
 * the sink, and be killed at any point.
 *
 * @param filesBefore in all topics
 * @param repeatsRemoved results that were stored a second time
 */
public record Compaction(
    int filesBefore, int filesAfter, long bytesBefore, long bytesAfter, long repeatsRemoved) {
  private static final long LARGE_BYTES = 256L << 20;

  /** As many are open at once. */
  private static final int MOST_FILES = 200;

  /** Compacts the archive. A damaged file is named in a warning, and left as it is. */
  public static Compaction run(Path archive, Feedback feedback) {
    ArchiveFormat.check(archive);
    try (FolderLock unused = Upkeep.takeTurn(archive)) {
      List<TopicFolder<?>> folders = TopicFolder.all(archive);
      folders.forEach(folder -> folder.recover(Duration.ofMinutes(10)));
      List<Long> before = sizes(folders);
      long repeats = RepeatedWindows.all(archive).stream().mapToLong(RepeatedWindows::remove).sum();
      folders.forEach(folder -> compact(folder, feedback));
      List<Long> after = sizes(folders);
      return new Compaction(
          before.size(),
          after.size(),
          before.stream().reduce(0L, Long::sum),
          after.stream().reduce(0L, Long::sum),
          repeats);
    }
  }

  private static void compact(TopicFolder<?> folder, Feedback feedback) {
    Set<Path> damaged = new HashSet<>();
    List<Path> present = folder.files();
    // Files that the sink adds meanwhile are left for next time, or this might never end.
    Path newest = present.isEmpty() ? null : present.get(present.size() - 1);
    for (List<List<Path>> groups = groups(present); !groups.isEmpty(); groups = groups(present)) {
      for (int done = 0; done < groups.size(); done++) {
        feedback.progress("Compacting " + folder.table().topic(), done, groups.size());
        try {
          Rewriter.rewrite(folder, groups.get(done), record -> true);
        } catch (DamagedFileException e) {
          feedback.warn(e.getMessage() + "; it is left as it is");
          damaged.add(e.file());
        }
      }
      feedback.progress("Compacting " + folder.table().topic(), groups.size(), groups.size());
      present =
          folder.files().stream()
              .filter(file -> !damaged.contains(file) && file.compareTo(newest) <= 0)
              .toList();
    }
  }

  /** Runs of neighbours, so that the files stay in the order of their records. */
  private static List<List<Path>> groups(List<Path> files) {
    List<List<Path>> groups = new ArrayList<>();
    long bytes = 0;
    for (Path file : files) {
      long size = file.toFile().length();
      // A large file is not written again for the sake of a small one.
      long weight = size > LARGE_BYTES / 2 ? LARGE_BYTES : size;
      if (groups.isEmpty()
          || bytes + weight > LARGE_BYTES
          || groups.get(groups.size() - 1).size() == MOST_FILES) {
        groups.add(new ArrayList<>());
        bytes = 0;
      }
      groups.get(groups.size() - 1).add(file);
      bytes += weight;
    }
    return groups.stream().filter(group -> group.size() > 1).toList();
  }

  private static List<Long> sizes(List<TopicFolder<?>> folders) {
    return folders.stream()
        .flatMap(folder -> folder.files().stream())
        .map(file -> file.toFile().length())
        .toList();
  }
}

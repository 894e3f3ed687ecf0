package org.affectstream.store.upkeep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.affectstream.store.folder.Draft;
import org.affectstream.store.folder.Ledger;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;

/** Puts one new file in the place of some old ones. */
final class Rewriter {
  private Rewriter() {}

  /**
   * Keeps the wanted records, each session's together and in the files' order. If this throws or is
   * killed, the old files still count.
   *
   * @return how many records were not wanted
   */
  static <R> long rewrite(TopicFolder<R> folder, List<Path> paths, Predicate<R> wanted) {
    List<StoredFile<R>> files = new ArrayList<>();
    AtomicLong dropped = new AtomicLong();
    try (Draft<R> draft = folder.draft()) {
      Map<String, Long> offsets = new TreeMap<>();
      Map<String, Ledger.Mark> marks = new TreeMap<>();
      Set<String> sessions = new TreeSet<>();
      try {
        for (Path path : paths) {
          StoredFile<R> file = folder.open(path);
          files.add(file);
          sessions.addAll(file.contents().sessions().keySet());
          file.contents().advance(offsets, marks);
        }
        for (String session : sessions) {
          for (StoredFile<R> file : files) {
            file.readInBatches(
                file.rowsOf(session),
                batch -> {
                  List<R> kept = batch.stream().filter(wanted).toList();
                  dropped.addAndGet(batch.size() - kept.size());
                  draft.write(kept);
                });
          }
        }
      } finally {
        files.forEach(StoredFile::close);
      }
      draft.finish(offsets, marks);
      folder.replace(paths, draft.isEmpty() ? null : draft);
    }
    return dropped.get();
  }
}

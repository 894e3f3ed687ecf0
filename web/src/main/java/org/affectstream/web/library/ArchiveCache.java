package org.affectstream.web.library;

import io.javalin.http.NotFoundResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.SharedIds;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the archive open, with what has been listed of it, for as long as its files stay the same.
 */
public final class ArchiveCache {
  /**
   * @param files of all topics; a file never changes once it is there
   * @param warnings grows as the archive is read
   */
  record Snapshot(Archive archive, Set<Path> files, Set<String> warnings) {
    /**
     * The session with exactly this id. The list of sessions is kept, and placing markers needs it
     * too.
     */
    ArchivedSession session(String id) {
      List<ArchivedSession> found =
          archive.sessions().stream().filter(each -> each.name().equals(id)).toList();
      if (found.isEmpty()) {
        throw new NotFoundResponse("the archive has no such session");
      }
      if (found.size() > 1) {
        throw new InputException(String.join("; ", SharedIds.among(found)));
      }
      return found.get(0);
    }
  }

  private final Path folder;
  private @Nullable Snapshot latest;

  public ArchiveCache(Path folder) {
    this.folder = folder;
  }

  synchronized Snapshot now() {
    Set<Path> files =
        TopicFolder.all(folder).stream()
            .flatMap(topic -> topic.files().stream())
            .collect(Collectors.toSet());
    if (latest == null || !latest.files().equals(files)) {
      Set<String> warnings = new ConcurrentSkipListSet<>();
      latest = new Snapshot(Archive.open(folder, warnings::add), files, warnings);
    }
    return latest;
  }
}

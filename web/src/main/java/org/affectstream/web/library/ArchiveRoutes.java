package org.affectstream.web.library;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.affectstream.analysis.SessionSummary;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.web.http.Replies;

/** The API of archived sessions. It does one thing at a time, as each reads much of the archive. */
public final class ArchiveRoutes {
  private static final int MOST_LISTED = 500;

  /**
   * @param sessions the newest first
   */
  private record Listing(int total, List<SessionSummary> sessions, Set<String> warnings) {}

  private final Path folder;

  public ArchiveRoutes(Path folder) {
    this.folder = folder;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/api/sessions", request -> Replies.json(request, list()));
    routes.get("/api/session.bdf", this::download);
  }

  private synchronized Listing list() {
    Set<String> warnings = new ConcurrentSkipListSet<>();
    Archive archive = Archive.open(folder, warnings::add);
    List<ArchivedSession> all = archive.sessions();
    List<ArchivedSession> newest =
        all.stream()
            .sorted(Comparator.comparing(ArchivedSession::start).reversed())
            .limit(MOST_LISTED)
            .toList();
    return new Listing(all.size(), SessionSummary.of(archive, newest, Feedback.NONE), warnings);
  }

  /** The file is made first, so that a failure is an error and not a download cut short. */
  private void download(Context request) throws IOException {
    String id = Replies.parameter(request, "id");
    Path scratch = Files.createTempDirectory("affect-export");
    try {
      Path file = scratch.resolve("session.bdf");
      ArchivedSession session = export(id, file);
      String name =
          (session.info().participant() + "_" + session.start().truncatedTo(ChronoUnit.SECONDS))
              .replaceAll("[^A-Za-z0-9_-]+", "-");
      request
          .contentType("application/octet-stream")
          .header("Content-Disposition", "attachment; filename=\"" + name + ".bdf\"");
      request.res().setContentLengthLong(Files.size(file));
      Files.copy(file, request.res().getOutputStream());
    } finally {
      Folders.delete(scratch);
    }
  }

  private synchronized ArchivedSession export(String id, Path file) {
    Archive archive = Archive.open(folder);
    ArchivedSession session =
        archive.sessions().stream()
            .filter(each -> each.name().equals(id))
            .findFirst()
            .orElseThrow(() -> new NotFoundResponse("the archive has no such session"));
    RecordingExport.write(archive.recording(session), file, Feedback.NONE);
    return session;
  }
}

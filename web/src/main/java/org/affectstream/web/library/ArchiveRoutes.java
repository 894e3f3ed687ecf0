package org.affectstream.web.library;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.analysis.SessionSummary;
import org.affectstream.analysis.review.Clip;
import org.affectstream.analysis.review.Range;
import org.affectstream.analysis.scenes.SceneAnalysis;
import org.affectstream.analysis.scenes.SceneOptions;
import org.affectstream.analysis.scenes.SceneTable;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.core.report.SceneReport;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.web.http.Replies;
import org.affectstream.web.library.ArchiveCache.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * The API of archived sessions. Listing, exporting and comparing each do one thing at a time, as
 * each reads much of the archive.
 */
public final class ArchiveRoutes {
  private static final int MOST_LISTED = 500;
  private static final int LISTINGS_KEPT = 8;

  /**
   * @param total of the sessions that match
   * @param sessions the newest first
   * @param rooms of the whole archive, the most recent first
   */
  private record Listing(
      int total, List<SessionSummary> sessions, Set<String> warnings, List<RoomLine> rooms) {}

  private record RoomLine(String room, long people, int sessions, String start) {}

  private record Query(Archive archive, String words, @Nullable String room) {}

  private final ArchiveCache cache;
  private final Map<Query, Listing> listings = new LinkedHashMap<>();
  private final Object exporting = new Object();
  private final Object comparing = new Object();

  public ArchiveRoutes(ArchiveCache cache) {
    this.cache = cache;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/api/sessions", request -> Replies.json(request, listing(request)));
    routes.get("/api/session.bdf", this::download);
    routes.get(
        "/api/scenes/report",
        request -> Replies.report(request, utf8(SceneReport.html(findings(request)))));
    routes.get(
        "/api/scenes.csv",
        request -> {
          StringWriter table = new StringWriter();
          SceneTable.of(findings(request)).print(table);
          attach(request, "scenes.csv")
              .contentType("text/csv; charset=utf-8")
              .result(utf8(table.toString()));
        });
  }

  /** An open page asks every few seconds, so an answer is kept until the archive changes. */
  private synchronized Listing listing(Context request) {
    String words = Objects.requireNonNullElse(request.queryParam("search"), "");
    Snapshot snapshot = cache.now();
    Query query = new Query(snapshot.archive(), words, request.queryParam("room"));
    listings
        .keySet()
        .removeIf(old -> !old.archive().equals(query.archive()) || listings.size() > LISTINGS_KEPT);
    return listings.computeIfAbsent(query, unused -> list(query, snapshot.warnings()));
  }

  private static Listing list(Query query, Set<String> warnings) {
    Archive archive = query.archive();
    List<ArchivedSession> all =
        archive.sessions().stream()
            .sorted(Comparator.comparing(ArchivedSession::start).reversed())
            .toList();
    List<ArchivedSession> matching =
        all.stream()
            .filter(session -> session.info().isIn(query.room()))
            .filter(session -> query.words().isBlank() || matches(archive, session, query.words()))
            .toList();
    return new Listing(
        matching.size(),
        SessionSummary.of(archive, matching.stream().limit(MOST_LISTED).toList(), Feedback.NONE),
        warnings,
        rooms(all));
  }

  /** Every word must occur, in any letter case, in an id, the room, the UTC date or a marker. */
  private static boolean matches(Archive archive, ArchivedSession session, String words) {
    SessionInfo info = session.info();
    List<Marker> markers = archive.markers().visibleTo(session);
    String text =
        Stream.of(
                Stream.of(info.participant(), info.headset(), info.session(), info.room()),
                Stream.of(session.start().toString().substring(0, "2031-05-04".length())),
                markers.stream().map(Marker::getText),
                markers.stream().map(Marker::getLabel))
            .flatMap(part -> part)
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" "))
            .toLowerCase(Locale.ROOT);
    return Stream.of(words.toLowerCase(Locale.ROOT).strip().split("\\s+")).allMatch(text::contains);
  }

  private static List<RoomLine> rooms(List<ArchivedSession> newestFirst) {
    return newestFirst.stream()
        .filter(session -> session.info().room() != null)
        .collect(
            Collectors.groupingBy(
                session -> String.valueOf(session.info().room()),
                LinkedHashMap::new,
                Collectors.toList()))
        .entrySet()
        .stream()
        .limit(MOST_LISTED)
        .map(
            room ->
                new RoomLine(
                    room.getKey(),
                    room.getValue().stream()
                        .map(each -> each.info().participant())
                        .distinct()
                        .count(),
                    room.getValue().size(),
                    room.getValue().get(0).start().toString()))
        .toList();
  }

  private Findings findings(Context request) {
    synchronized (comparing) {
      Archive archive = cache.now().archive();
      return SceneAnalysis.of(
          archive,
          archive.sessions(),
          SceneOptions.ofRoom(request.queryParam("room")),
          Feedback.NONE);
    }
  }

  /** The file is made first, so that a failure is an error and not a download cut short. */
  private void download(Context request) throws IOException {
    Snapshot snapshot = cache.now();
    ArchivedSession session = snapshot.session(Replies.parameter(request, "id"));
    String name =
        session.info().participant() + "_" + session.start().truncatedTo(ChronoUnit.SECONDS);
    RecordingSource source = snapshot.archive().recording(session);
    if (request.queryParam("from") != null || request.queryParam("to") != null) {
      Range range = ReviewRoutes.rangeOf(request, session);
      source = new Clip(range, snapshot.archive().timeline(session).annotations());
      name += "_" + Math.round(range.from()) + "-" + Math.round(range.to()) + "s";
    }
    Path scratch = Files.createTempDirectory("affect-export");
    try {
      Path file = scratch.resolve("session.bdf");
      synchronized (exporting) {
        RecordingExport.write(source, file, Feedback.NONE);
      }
      attach(request, name.replaceAll("[^A-Za-z0-9_-]+", "-") + ".bdf")
          .contentType("application/octet-stream");
      request.res().setContentLengthLong(Files.size(file));
      Files.copy(file, request.res().getOutputStream());
    } finally {
      Folders.delete(scratch);
    }
  }

  private static Context attach(Context request, String name) {
    return request.header("Content-Disposition", "attachment; filename=\"" + name + "\"");
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}

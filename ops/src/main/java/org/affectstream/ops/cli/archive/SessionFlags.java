package org.affectstream.ops.cli.archive;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.InputException;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.SharedIds;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which of an archive's sessions a command is about. All that is given must hold. */
final class SessionFlags {
  @Option(
      names = "--session",
      paramLabel = "ID",
      description = "A session's id, or its start. May be repeated.")
  private List<String> ids = new ArrayList<>();

  @Option(names = "--participant", paramLabel = "ID", description = "This person's sessions.")
  private @Nullable String participant;

  @Option(names = "--headset", paramLabel = "ID", description = "This headset's sessions.")
  private @Nullable String headset;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Such as 2031-05-04, or 2031-05-04T09:30; UTC unless it ends like +02:00.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Likewise; up to this time.")
  private @Nullable String to;

  boolean given() {
    return !ids.isEmpty() || participant != null || headset != null || from != null || to != null;
  }

  Instant from() {
    return from == null ? Instant.MIN : time("--from", from);
  }

  Instant to() {
    return to == null ? Instant.MAX : time("--to", to);
  }

  /** The sessions that match, of which there may be none. */
  List<ArchivedSession> matching(Archive archive) {
    Instant start = from();
    Instant end = to();
    if (!start.isBefore(end)) {
      throw new InputException("--from " + start + " is not before --to " + end);
    }
    List<ArchivedSession> found =
        (ids.isEmpty()
                ? archive.sessions().stream()
                : ids.stream().flatMap(id -> archive.sessions(id).stream()).distinct())
            .filter(session -> headset == null || session.info().headset().equals(headset))
            .filter(
                session -> participant == null || session.info().participant().equals(participant))
            .filter(session -> session.end().isAfter(start) && session.start().isBefore(end))
            .toList();
    SharedIds.among(found).forEach(archive.feedback()::warn);
    return found;
  }

  /** The sessions that match, or a refusal if there are none. */
  List<ArchivedSession> some(Archive archive) {
    List<ArchivedSession> found = matching(archive);
    if (found.isEmpty()) {
      String whose = participant == null ? "" : " of '" + participant + "'";
      String worn = headset == null ? "" : " on headset '" + headset + "'";
      String when = (from == null ? "" : " from " + from()) + (to == null ? "" : " up to " + to());
      throw new InputException(
          archive.folder()
              + ": has no session"
              + whose
              + worn
              + when
              + "; see 'affect archive list'");
    }
    return found;
  }

  private static Instant time(String flag, String text) {
    String iso = text.strip().replace(' ', 'T').toUpperCase(Locale.ROOT);
    try {
      if (!iso.contains("T")) {
        return LocalDate.parse(iso).atStartOfDay(ZoneOffset.UTC).toInstant();
      }
      return iso.matches(".*T.*[Z+-].*")
          ? OffsetDateTime.parse(iso).toInstant()
          : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      throw new InputException(
          flag + " must be a time such as 2031-05-04 or 2031-05-04T09:30:00Z, got '" + text + "'",
          e);
    }
  }
}

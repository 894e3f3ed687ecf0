package org.affectstream.store;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.study.Study;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.DamagedFileException;
import org.affectstream.store.folder.Footers;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.label.ArchiveStudy;
import org.affectstream.store.label.MarkerIndex;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.SessionScan;
import org.affectstream.store.session.SharedIds;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.WindowKey;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * An archive, for reading. It needs no broker, and may be read while it is being written; what has
 * been listed once is kept, so open it again to see newer data. A damaged file is named in a
 * warning, and the rest is read without it.
 */
public final class Archive {
  private final Path folder;
  private final Feedback feedback;
  private final Map<Topic<?>, Map<String, List<Path>>> filesBySession = new ConcurrentHashMap<>();
  private final Footers footers = new Footers();
  private @Nullable List<ArchivedSession> sessions;
  private @Nullable MarkerIndex markers;

  private Archive(Path folder, Feedback feedback) {
    this.folder = folder;
    this.feedback = feedback;
  }

  public static Archive open(Path folder) {
    return open(folder, Feedback.NONE);
  }

  /**
   * @throws InputException if the folder is not an archive, or is one of a newer format
   */
  public static Archive open(Path folder, Feedback feedback) {
    ArchiveFormat.check(folder);
    return new Archive(folder, feedback);
  }

  public Path folder() {
    return folder;
  }

  /** Where this archive's warnings go. */
  public Feedback feedback() {
    return feedback;
  }

  /** Every session that has samples, oldest first. */
  public synchronized List<ArchivedSession> sessions() {
    if (sessions == null) {
      sessions = SessionScan.of(folder, id -> true, feedback);
    }
    return sessions;
  }

  /** The session with this id, or else the only one whose id starts so. It reads no other. */
  public ArchivedSession session(String idOrStart) {
    List<ArchivedSession> found = sessions(idOrStart);
    if (found.size() > 1) {
      throw new InputException(folder + ": " + String.join("; ", SharedIds.among(found)));
    }
    return found.get(0);
  }

  /** Likewise, with all that have that id: producers may have used it more than once. */
  public List<ArchivedSession> sessions(String idOrStart) {
    List<ArchivedSession> found = SessionScan.of(folder, id -> id.startsWith(idOrStart), feedback);
    List<ArchivedSession> exact =
        found.stream().filter(session -> session.name().equals(idOrStart)).toList();
    List<ArchivedSession> chosen = exact.isEmpty() ? found : exact;
    if (chosen.stream().map(ArchivedSession::name).distinct().count() != 1) {
      throw new InputException(
          folder
              + (chosen.isEmpty()
                  ? ": has no session '"
                  : ": has " + chosen.size() + " sessions whose ids start with '")
              + idOrStart
              + "'; see 'affect archive list'");
    }
    return chosen;
  }

  /** The session's markers and trials, on its samples. */
  public Timeline timeline(ArchivedSession session) {
    return Timeline.of(session, markers());
  }

  /** The session's samples, with its markers and trials as annotations. */
  public RecordingSource recording(ArchivedSession session) {
    return session.annotated(timeline(session).annotations());
  }

  /** The labelled trials of all sessions, with a baseline for each session. */
  public Study study(StudyOptions options) {
    return ArchiveStudy.of(folder, sessions(), markers(), options, feedback);
  }

  /** Every record of a topic other than the samples, file after file. */
  public <V extends SpecificRecord> void events(EventTable<V> table, Consumer<V> each) {
    new TopicFolder<>(folder, table)
        .forEachFile(
            feedback, file -> file.readInBatches(file.allRows(), batch -> batch.forEach(each)));
  }

  /** One session's bands, features, emotion or valence events. */
  public <V extends SpecificRecord> void events(
      EventTable<V> table, ArchivedSession session, Consumer<V> each) {
    TopicFolder<V> topic = new TopicFolder<>(folder, table.alsoReading(WindowKey.FIELDS), footers);
    for (Path path :
        filesBySession
            .computeIfAbsent(table.topic(), unused -> index(topic))
            .getOrDefault(session.name(), List.of())) {
      try (StoredFile<V> file = topic.open(path)) {
        file.readInBatches(
            file.rowsOf(session.name()),
            batch -> batch.stream().filter(session::owns).forEach(each));
      } catch (DamagedFileException e) {
        feedback.warn(e.asWarning());
      }
    }
  }

  public synchronized MarkerIndex markers() {
    if (markers == null) {
      List<Marker> all = new ArrayList<>();
      events(new EventTable<>(Topic.MARKERS), all::add);
      markers = new MarkerIndex(all, () -> sessions());
    }
    return markers;
  }

  private Map<String, List<Path>> index(TopicFolder<?> topic) {
    Map<String, List<Path>> index = new HashMap<>();
    topic.forEachFile(
        feedback,
        file ->
            file.contents()
                .sessions()
                .keySet()
                .forEach(
                    id -> index.computeIfAbsent(id, unused -> new ArrayList<>()).add(file.path())));
    return index;
  }
}

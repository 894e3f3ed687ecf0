package org.affectstream.store.upkeep;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.affectstream.core.base.Feedback;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.DamagedFileException;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.table.Table;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecord;

/**
 * Takes one participant out of an archive: samples, results, markers and dead letters. The samples
 * go last, as they show which markers are the person's; so if it is cut short, running it again
 * finishes it.
 */
public final class Erasure {
  /**
   * @param records how many were erased, by topic
   * @param unreadable messages for damaged files, which may still hold the person's data
   */
  public record Result(Map<String, Long> records, Set<String> unreadable) {}

  private static final List<Topic<?>> RESULTS =
      List.of(Topic.BANDS, Topic.FEATURES, Topic.EMOTION, Topic.VALENCE);

  /** A zero and the schema's id come before the Avro in a record's value. */
  private static final int WIRE_HEADER_BYTES = 5;

  private final Archive archive;
  private final String participant;
  private final Feedback feedback;
  private final Result result = new Result(new LinkedHashMap<>(), new LinkedHashSet<>());

  private Erasure(Archive archive, String participant, Feedback feedback) {
    this.archive = archive;
    this.participant = participant;
    this.feedback = feedback;
  }

  /** Whether any samples or results are the participant's. */
  public static boolean isKnown(Archive archive, String participant) {
    AtomicBoolean known =
        new AtomicBoolean(
            archive.sessions().stream()
                .anyMatch(session -> session.info().participant().equals(participant)));
    for (Topic<?> topic : RESULTS) {
      if (!known.get()) {
        archive.events(
            new EventTable<>(topic, Set.of("participant")),
            event -> known.compareAndSet(false, isAbout(event, participant)));
      }
    }
    return known.get();
  }

  /** The caller holds {@link Upkeep#takeTurn}. */
  public static Result run(Path folder, String participant, Feedback feedback) {
    TopicFolder.all(folder).forEach(topic -> topic.recover(Duration.ZERO));
    return new Erasure(Archive.open(folder), participant, feedback).run();
  }

  private Result run() {
    Set<Marker> markers = theirMarkers();
    for (Topic<?> topic : RESULTS) {
      eraseResults(topic);
    }
    erase(
        new EventTable<>(Topic.MARKERS),
        marker -> markers.contains(marker) || participant.equals(marker.getParticipant()));
    erase(new EventTable<>(Topic.DEAD_LETTERS), this::isTheirs);
    List<ArchivedSession> sessions = archive.sessions().stream().filter(this::isTheirs).toList();
    erase(
        new EventTable<>(Topic.ROOM),
        second -> sessions.stream().anyMatch(session -> isPartOf(second, session)));

    Predicate<Chunk> theirs = chunk -> chunk.session().participant().equals(participant);
    erase(SampleTable.INSTANCE, SampleTable.INSTANCE, theirs, this::hasTheirSamples);
    return result;
  }

  /** A room's mean, with the others' own results, would give this person's back. */
  private static boolean isPartOf(RoomEvent second, ArchivedSession session) {
    return second.getRoom().equals(session.info().room())
        && second.getSimulated() == session.info().simulated()
        && second.getTime().plusSeconds(1).isAfter(session.start())
        && second.getTime().isBefore(session.end());
  }

  /** A marker for a whole room stays for as long as it marks someone else's signal. */
  private Set<Marker> theirMarkers() {
    Set<Marker> markers = new HashSet<>();
    archive.sessions().stream()
        .filter(this::isTheirs)
        .forEach(
            session -> {
              markers.addAll(archive.markers().visibleTo(session));
              markers.addAll(archive.markers().contested(session));
            });
    for (ArchivedSession other : archive.sessions()) {
      if (!isTheirs(other)) {
        archive.markers().visibleTo(other).stream()
            .filter(
                marker ->
                    marker.getTime().isBefore(other.end())
                        || marker.getKind() == MarkerKind.TRIAL_END
                        || marker.getKind() == MarkerKind.RATING)
            .forEach(markers::remove);
      }
    }
    return markers;
  }

  private <V extends SpecificRecord> void eraseResults(Topic<V> topic) {
    Predicate<V> theirs = event -> isAbout(event, participant);
    erase(
        new EventTable<>(topic),
        new EventTable<>(topic, Set.of("participant")),
        theirs,
        file -> holds(file, theirs));
  }

  private <R> void erase(Table<R> table, Predicate<R> theirs) {
    erase(table, table, theirs, file -> holds(file, theirs));
  }

  /**
   * @param glance the table through which {@code affected} looks at a file
   */
  private <R> void erase(
      Table<R> table, Table<R> glance, Predicate<R> theirs, Predicate<StoredFile<R>> affected) {
    TopicFolder<R> folder = new TopicFolder<>(archive.folder(), table);
    TopicFolder<R> glanced = new TopicFolder<>(archive.folder(), glance);
    List<Path> paths = folder.files();
    for (int done = 0; done < paths.size(); done++) {
      try {
        boolean rewrite;
        try (StoredFile<R> file = glanced.open(paths.get(done))) {
          rewrite = affected.test(file);
        }
        if (rewrite) {
          result
              .records()
              .merge(
                  table.topic().name(),
                  Rewriter.rewrite(folder, List.of(paths.get(done)), theirs.negate()),
                  Long::sum);
        }
      } catch (DamagedFileException e) {
        result.unreadable().add(String.valueOf(e.getMessage()));
      }
      feedback.progress("Erasing from " + table.topic(), done + 1, paths.size());
    }
  }

  private static <R> boolean holds(StoredFile<R> file, Predicate<R> theirs) {
    AtomicBoolean found = new AtomicBoolean();
    file.readInBatches(
        file.allRows(), batch -> found.compareAndSet(false, batch.stream().anyMatch(theirs)));
    return found.get();
  }

  private boolean hasTheirSamples(StoredFile<Chunk> file) {
    Set<String> participants = new HashSet<>();
    file.decode(
        in ->
            SampleTable.INSTANCE.readOutlines(
                in, in.allRows(), row -> participants.add(row.session().participant())));
    return participants.contains(participant);
  }

  private boolean isTheirs(ArchivedSession session) {
    return session.info().participant().equals(participant);
  }

  /** Chunks and results start with their headset, session and participant, however they go on. */
  private boolean isTheirs(DeadLetter letter) {
    ByteBuffer value = letter.getValue();
    if (value == null || value.remaining() <= WIRE_HEADER_BYTES) {
      return false;
    }
    byte[] avro = new byte[value.remaining() - WIRE_HEADER_BYTES];
    value.get(value.position() + WIRE_HEADER_BYTES, avro);
    byte[] wanted = participant.getBytes(StandardCharsets.UTF_8);
    try {
      Decoder in = DecoderFactory.get().binaryDecoder(avro, null);
      in.skipString();
      in.skipString();
      if (in.readLong() != wanted.length) {
        return false;
      }
      byte[] found = new byte[wanted.length];
      in.readFixed(found);
      return Arrays.equals(found, wanted);
    } catch (IOException | AvroRuntimeException notAvro) {
      return false;
    }
  }

  private static boolean isAbout(SpecificRecord event, String participant) {
    return participant.equals(event.get(event.getSchema().getField("participant").pos()));
  }
}

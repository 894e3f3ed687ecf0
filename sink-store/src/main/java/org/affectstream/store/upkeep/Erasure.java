package org.affectstream.store.upkeep;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.affectstream.core.base.Feedback;
import org.affectstream.runtime.consent.Owner;
import org.affectstream.runtime.consent.Withdrawal;
import org.affectstream.runtime.consent.WithdrawalTopic;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.DamagedFileException;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.folder.WithdrawalFiles;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.table.Table;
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

  /**
   * Records the withdrawal, so that no store takes the person again, and then erases them. The
   * caller holds {@link Upkeep#takeTurn}.
   */
  public static Result run(Path folder, String participant, Feedback feedback) {
    List<TopicFolder<?>> topics = TopicFolder.all(folder);
    topics.forEach(topic -> topic.recover(Duration.ZERO));
    new WithdrawalFiles(folder)
        .add(new Erasure(Archive.open(folder), participant, feedback).withdrawal());
    // A store looks for withdrawals under these locks, so from here on it adds nothing of theirs.
    topics.forEach(topic -> topic.recover(Duration.ofHours(1)));
    return new Erasure(Archive.open(folder), participant, feedback).run();
  }

  private Withdrawal withdrawal() {
    Instant now = Instant.now();
    return Withdrawal.of(
        participant,
        now,
        archive.sessions().stream()
            .filter(this::isTheirs)
            .map(
                session ->
                    new Withdrawal.Sitting(session.info(), session.start(), endOf(session, now)))
            .toList(),
        theirMarkers());
  }

  /**
   * A session that still runs has signal that is not archived yet, and more before it is dropped.
   */
  private static Instant endOf(ArchivedSession session, Instant now) {
    boolean runs =
        !session.extent().ended() && Duration.between(session.end(), now).abs().toMinutes() < 2;
    return runs ? now.plus(WithdrawalTopic.SWEEP_EVERY) : session.end();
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
    erase(new EventTable<>(Topic.ROOM), withdrawal()::hasPartIn);

    Predicate<Chunk> theirs = chunk -> chunk.session().participant().equals(participant);
    erase(SampleTable.INSTANCE, SampleTable.INSTANCE, theirs, this::hasTheirSamples);
    return result;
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

  private boolean isTheirs(DeadLetter letter) {
    return Owner.of(letter).filter(owner -> owner.participant().equals(participant)).isPresent();
  }

  private static boolean isAbout(SpecificRecord event, String participant) {
    return participant.equals(event.get(event.getSchema().getField("participant").pos()));
  }
}

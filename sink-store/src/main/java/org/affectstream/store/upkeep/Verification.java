package org.affectstream.store.upkeep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.DamagedFileException;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.folder.WithdrawalFiles;
import org.affectstream.store.label.StrayTrials;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.SharedIds;

/**
 * What reading every record of an archive found.
 *
 * @param records by topic; for the samples, chunks
 * @param faults damaged files, and anything stored twice
 * @param warnings data that the sink missed, and trials that cannot be used as marked
 */
public record Verification(
    int files,
    int sessions,
    Map<String, Long> records,
    List<String> faults,
    List<String> warnings) {
  public static Verification of(Path folder, Feedback feedback) {
    Archive archive = Archive.open(folder);
    Map<String, Long> records = new LinkedHashMap<>();
    List<String> faults = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    int files = 0;
    if (!ArchiveFormat.isStamped(folder)) {
      warnings.add(folder + ": has no archive.json, so it may be only a part of an archive");
    }
    for (TopicFolder<?> topic : TopicFolder.all(folder)) {
      List<Path> paths = topic.files();
      files += paths.size();
      records.put(topic.table().topic().name(), read(topic, paths, faults, feedback));
      topic.peek().misses().forEach(miss -> warnings.add(miss.describe()));
      topic.peek().cuts().forEach(cut -> warnings.add(cut.describe()));
      topic.ledgerFault().ifPresent(faults::add);
      if (topic.isHalfChanged()) {
        warnings.add(
            topic.table().topic()
                + ": a change to the folder is not finished; the next 'archive compact' or start of the store stage finishes it");
      }
    }
    for (RepeatedWindows<?> topic : RepeatedWindows.all(folder)) {
      topic
          .find()
          .forEach(
              (path, sessions) ->
                  faults.add(
                      path
                          + ": has windows of session "
                          + String.join(", ", sessions)
                          + " that are stored twice; 'archive compact' removes the second copies"));
    }
    warnings.addAll(SharedIds.among(archive.sessions()));
    try {
      new WithdrawalFiles(folder).read();
    } catch (InputException e) {
      faults.add(String.valueOf(e.getMessage()));
    }
    List<Timeline> timelines = archive.sessions().stream().map(archive::timeline).toList();
    for (Timeline timeline : timelines) {
      if (timeline.session().extent().repeated() > 0) {
        faults.add(
            timeline.session()
                + ": "
                + timeline.session().extent().repeated()
                + " samples are stored twice");
      }
      warnings.addAll(timeline.problems());
    }
    warnings.addAll(StrayTrials.find(archive.markers(), timelines, warnings::add));
    return new Verification(files, timelines.size(), records, faults, warnings);
  }

  private static <R> long read(
      TopicFolder<R> topic, List<Path> paths, List<String> faults, Feedback feedback) {
    AtomicLong count = new AtomicLong();
    for (int done = 0; done < paths.size(); done++) {
      Path path = paths.get(done);
      Set<String> found = new LinkedHashSet<>();
      try (StoredFile<R> file = topic.open(path)) {
        file.contents()
            .sessions()
            .forEach(
                (session, rows) ->
                    file.readInBatches(
                        rows,
                        batch -> {
                          count.addAndGet(batch.size());
                          if (!batch.stream()
                              .allMatch(
                                  record -> topic.table().sessionOf(record).equals(session))) {
                            found.add(path + ": is damaged: its index does not match its rows");
                          }
                        }));
      } catch (DamagedFileException e) {
        found.add(String.valueOf(e.getMessage()));
      }
      faults.addAll(found);
      feedback.progress("Reading " + topic.table().topic(), done + 1, paths.size());
    }
    return count.get();
  }
}

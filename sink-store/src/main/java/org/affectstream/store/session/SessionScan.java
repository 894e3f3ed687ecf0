package org.affectstream.store.session;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.parquet.Rows;
import org.affectstream.store.table.SampleTable;

/** Finds sessions and where their samples lie, without reading the signal. */
public final class SessionScan {
  private record Found(SessionInfo info, List<Stretch> stretches) {}

  private final Map<List<String>, Found> byHeadsetAndId = new HashMap<>();
  private final Feedback feedback;

  private SessionScan(Feedback feedback) {
    this.feedback = feedback;
  }

  /**
   * The sessions with a wanted id, oldest first. Of other sessions' files, only footers are read.
   */
  public static List<ArchivedSession> of(
      Path archive, Predicate<String> wanted, Feedback feedback) {
    TopicFolder<Chunk> folder = new TopicFolder<>(archive, SampleTable.INSTANCE);
    SessionScan scan = new SessionScan(feedback);
    folder.forEachFile(feedback, file -> scan.read(file, wanted));
    return scan.byHeadsetAndId.values().stream()
        .filter(
            found ->
                found.stretches().stream()
                    .anyMatch(stretch -> stretch.endSample() > stretch.firstSample()))
        .map(found -> new ArchivedSession(folder, found.info(), found.stretches()))
        .sorted(
            Comparator.comparing(ArchivedSession::start)
                .thenComparing(session -> session.info().headset())
                .thenComparing(ArchivedSession::name))
        .toList();
  }

  private void read(StoredFile<Chunk> file, Predicate<String> wanted) {
    Map<String, Rows> index = file.contents().sessions();
    List<Rows> chosen = index.keySet().stream().filter(wanted).map(file::rowsOf).toList();
    List<SampleTable.Outline> outlines = new ArrayList<>();
    for (Rows rows : chosen.size() == index.size() ? List.of(file.allRows()) : chosen) {
      file.decode(in -> SampleTable.INSTANCE.readOutlines(in, rows, outlines::add));
    }
    outlines.forEach(outline -> add(file.path(), outline));
  }

  private void add(Path file, SampleTable.Outline row) {
    SessionInfo info = row.session();
    Found found =
        byHeadsetAndId.computeIfAbsent(
            List.of(info.headset(), info.session()), unused -> new Found(info, new ArrayList<>()));
    if (!found.info().equals(info)) {
      feedback.warn(
          file
              + ": uses the id of session "
              + info.session()
              + " again, for another participant or other channels; those samples are left out");
      return;
    }
    List<Stretch> stretches = found.stretches();
    Stretch next = Stretch.of(file, row);
    int newest = stretches.size() - 1;
    if (newest >= 0 && stretches.get(newest).canTake(next)) {
      stretches.set(newest, stretches.get(newest).plus(next));
    } else {
      stretches.add(next);
    }
  }
}

package org.affectstream.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.affectstream.analysis.table.EventRow;
import org.affectstream.core.recording.export.BidsSession;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;

/** Gathers what the archive has of a session for BIDS: its signal, its trials and its results. */
public final class BidsSessions {
  /** A file's name and its events' onsets say these already. */
  private static final List<String> REPEATED =
      List.of("headset", "session", "participant", "firstSample", "length", "rate", "time");

  private BidsSessions() {}

  public static BidsSession of(Archive archive, ArchivedSession session) {
    Timeline timeline = archive.timeline(session);
    Set<MarkedTrial> trainable = Set.copyOf(timeline.trainable());
    List<BidsSession.MarkedAs> trials =
        timeline.trials().stream()
            .map(
                trial ->
                    new BidsSession.MarkedAs(
                        timeline.annotationOf(trial),
                        trainable.contains(trial) && !trial.label().isEmpty(),
                        trial.valence(),
                        trial.ratings()))
            .toList();
    return new BidsSession(
        session.info().participant(),
        session.uniqueName(),
        archive.recording(session),
        trials,
        List.of(
            results("emotion", Topic.EMOTION, archive, session),
            results("valence", Topic.VALENCE, archive, session)));
  }

  private static BidsSession.Results results(
      String name, Topic<?> topic, Archive archive, ArchivedSession session) {
    return new BidsSession.Results(
        name,
        rows ->
            archive.events(
                new EventTable<>(topic),
                session,
                event -> rows.accept(row(new EventRow(event).texts(), session))));
  }

  private static Map<String, String> row(Map<String, String> event, ArchivedSession session) {
    long first = Long.parseLong(event.getOrDefault("firstSample", ""));
    long length = Long.parseLong(event.getOrDefault("length", ""));
    Map<String, String> row = new LinkedHashMap<>();
    row.put("onset", NumberText.plain(session.secondsAt(first), 7));
    row.put("duration", NumberText.plain(length / session.info().layout().rate(), 7));
    row.putAll(event);
    REPEATED.forEach(row::remove);
    return row;
  }
}

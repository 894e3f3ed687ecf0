package org.affectstream.analysis.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.Archive;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.label.PlacedMarker;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.apache.avro.specific.SpecificRecord;

/** The archived events of one topic as a table, session after session. */
public final class EventExport {
  public static final List<Topic<?>> TOPICS =
      List.of(Topic.BANDS, Topic.FEATURES, Topic.EMOTION, Topic.VALENCE, Topic.MARKERS);

  private static final Column SECONDS = Column.number("seconds");
  private static final Column TRIAL = Column.text("trial");
  private static final Column TRUTH = Column.text("truth");
  private static final String RATING = "rating.";

  private EventExport() {}

  /** Returns how many rows were written. The events are read twice, and not kept. */
  public static long write(
      Archive archive, List<ArchivedSession> sessions, Topic<?> topic, Path file) {
    TidyTable.check(file);
    List<Timeline> timelines = sessions.stream().map(archive::timeline).toList();
    Set<Column> columns = new LinkedHashSet<>();
    Set<ArchivedSession> silent = new LinkedHashSet<>(sessions);
    for (Timeline timeline : timelines) {
      forEach(
          archive,
          timeline,
          topic,
          row -> {
            columns.addAll(row.columns());
            silent.remove(timeline.session());
          });
    }
    if (!silent.isEmpty()) {
      String finding =
          archive.folder()
              + ": has nothing of "
              + topic
              + " for "
              + silent.iterator().next()
              + (silent.size() == 1 ? "" : " and " + (silent.size() - 1) + " more");
      if (columns.isEmpty()) {
        throw new InputException(finding);
      }
      archive.feedback().warn(finding);
    }
    if (!topic.equals(Topic.MARKERS)) {
      moveTrialColumnsLast(columns);
    }
    return new TidyTable(
            List.copyOf(columns),
            out ->
                timelines.forEach(
                    timeline ->
                        forEach(archive, timeline, topic, row -> out.accept(row.cellsIn(columns)))))
        .write(file);
  }

  /** The event's own columns keep their places, even those that the first event lacks. */
  private static void moveTrialColumnsLast(Set<Column> columns) {
    List<Column> added = new ArrayList<>(List.of(SECONDS, TRIAL, TRUTH));
    columns.stream().filter(column -> column.name().startsWith(RATING)).forEach(added::add);
    added.forEach(columns::remove);
    columns.addAll(added);
  }

  private static void forEach(
      Archive archive, Timeline timeline, Topic<?> topic, Consumer<EventRow> each) {
    ArchivedSession session = timeline.session();
    if (topic.equals(Topic.MARKERS)) {
      timeline.markers().stream()
          .filter(PlacedMarker::inside)
          .forEach(placed -> each.accept(markerRow(placed, session)));
    } else {
      archive.events(
          new EventTable<>(topic), session, event -> each.accept(windowRow(event, timeline)));
    }
  }

  private static EventRow markerRow(PlacedMarker placed, ArchivedSession session) {
    Marker marker = placed.pinnedTo(session);
    if (marker.getParticipant() == null) {
      marker.setParticipant(session.info().participant());
    }
    return new EventRow(marker);
  }

  /** As in training, a window belongs to a trial that holds all of it and overlaps no other. */
  private static EventRow windowRow(SpecificRecord event, Timeline timeline) {
    long first = (Long) event.get(event.getSchema().getField("firstSample").pos());
    long end = first + (Integer) event.get(event.getSchema().getField("length").pos());
    EventRow row = new EventRow(event);
    row.put(SECONDS, timeline.session().secondsAt(first));
    timeline.trainable().stream()
        .filter(trial -> trial.firstSample() <= first && end <= trial.endSample())
        .min(Comparator.comparing(MarkedTrial::isBaseline))
        .ifPresent(
            trial -> {
              row.put(TRIAL, trial.id());
              row.put(TRUTH, trial.label().isEmpty() ? null : trial.label());
              new TreeMap<>(trial.ratings())
                  .forEach((name, rating) -> row.put(Column.number(RATING + name), rating));
            });
    return row;
  }
}

package org.affectstream.core.recording.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;

/**
 * The events of one recording, from its events.tsv.
 *
 * @param events in order of their onsets
 */
public record BidsEvents(BidsTable table, List<Event> events) {
  /** A marker this long before the first sample still goes on it. */
  private static final double EARLIEST_SECONDS = 1;

  /** One this long after the last sample is still kept, as in other formats. */
  private static final double LATEST_SECONDS = 60;

  /** Onsets in samples or milliseconds lie further beyond the end than a cut recording's do. */
  private static final double OTHER_UNIT_FACTOR = 20;

  private static final double LONGEST_SECONDS = 366 * 86_400;

  /**
   * One row.
   *
   * @param onset seconds from the first sample
   * @param seconds 0 if it gives none
   * @param text its trial_type, or else its value or event_type
   */
  public record Event(double onset, double seconds, String text, Row row) {
    /** As a marker of the recording. */
    public Annotation in(Recording recording) {
      return new Annotation(
          recording.indexOf(Math.max(0, recording.info().layout().samples(onset))), seconds, text);
    }
  }

  public static BidsEvents read(Path file, Feedback feedback) {
    BidsTable table = BidsTable.read(file, "onset", feedback);
    ReadContext context = new ReadContext(file, ReadOptions.NONE, feedback);
    Function<Row, String> onsets = table.column("onset");
    Function<Row, String> durations = table.column("duration");
    List<Function<Row, String>> texts =
        Stream.of("trial_type", "value", "event_type").map(table::column).toList();
    List<Event> events = new ArrayList<>();
    for (Row row : table.rows()) {
      double onset = NumberText.parse(onsets.apply(row));
      String duration = durations.apply(row);
      double seconds = Cells.isMissing(duration) ? 0 : NumberText.parse(duration);
      if (!(onset > -EARLIEST_SECONDS
          && onset < LONGEST_SECONDS
          && seconds >= 0
          && seconds < LONGEST_SECONDS)) {
        context.warn(
            "events left out",
            "line " + row.line(),
            "the onset "
                + InputFiles.quote(row.text(table.header().indexOf("onset")))
                + " and duration "
                + InputFiles.quote(duration)
                + " are not seconds within the recording, so the event is left out");
        continue;
      }
      String text =
          texts.stream()
              .map(column -> column.apply(row))
              .filter(cell -> !cell.isEmpty())
              .findFirst()
              .orElse("event");
      events.add(new Event(onset, seconds, plain(text), row));
    }
    events.sort(Comparator.comparingDouble(Event::onset));
    return new BidsEvents(table, events);
  }

  /**
   * The first of the events: those that can belong to the recording. A warning tells of the rest.
   */
  public List<Event> within(Recording recording, Feedback feedback) {
    if (events.isEmpty() || recording.storedLength().isEmpty()) {
      return events;
    }
    double length = recording.storedLength().getAsLong() / recording.info().layout().rate();
    boolean otherUnit = events.get((events.size() - 1) / 2).onset() > OTHER_UNIT_FACTOR * length;
    List<Event> kept =
        events.stream()
            .takeWhile(event -> !otherUnit && event.onset() < length + LATEST_SECONDS)
            .toList();
    if (kept.size() < events.size()) {
      feedback.warn(
          table.file()
              + ": its onsets run from "
              + NumberText.plain(events.get(0).onset(), 3)
              + " to "
              + NumberText.plain(events.get(events.size() - 1).onset(), 3)
              + ", but the recording lasts "
              + NumberText.plain(length, 3)
              + " s; "
              + (otherUnit
                  ? "they cannot be seconds, so the table is not used"
                  : (events.size() - kept.size()) + " events after its end are left out"));
    }
    return kept;
  }

  /** Writers that keep codes as floats give 11.0 for 11. */
  public static String plain(String value) {
    return value.replaceFirst("^(-?\\d++)[.,]0++$", "$1");
  }
}

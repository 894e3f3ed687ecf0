package org.affectstream.core.recording.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;

/** The CSV files of OpenViBE's signals: those of version 2 and later, and the older ones. */
final class OpenVibeText implements TableDialect {
  private static final String FORMAT = "OpenViBE CSV";
  private static final Pattern RATE =
      Pattern.compile("(?i)time *: *(\\d{1,6}(?:[.,]\\d{1,12})?) *Hz");
  private static final String OTHER_STREAM = "(?i)time *: *[\\dx:]+";

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    List<Row> head = table.head();
    for (int r = 0; r < head.size() && !head.get(r).isNumber(0); r++) {
      Row names = head.get(r);
      for (int c = 0; c < names.width(); c++) {
        Matcher rate = RATE.matcher(names.text(c));
        if (rate.matches()) {
          List<Integer> events =
              Stream.of("Event Id", "Event Date", "Event Duration").map(names::indexOf).toList();
          Columns columns = columns(names, c, events, NumberText.parse(rate.group(1)));
          columns.events = events;
          return Optional.of(columns);
        }
      }
      int last = names.width() - 1;
      if (names.indexOf("Time (s)") == 0
          && names.indexOf("Sampling Rate") == last
          && r + 1 < head.size()
          && head.get(r + 1).isNumber(last)) {
        return Optional.of(columns(names, 0, List.of(last), head.get(r + 1).number(last)));
      }
      if (names.indexOf("Event Id") == 0 && names.indexOf("Event Date") == 1) {
        throw context.refusal("is from OpenViBE, but holds only stimulations and no signal");
      }
      if (names.text(0).matches(OTHER_STREAM) && names.indexOf("End Time") == 1) {
        throw context.refusal(
            "is from OpenViBE, but holds spectra, features or matrices, not a signal; connect the CSV writer to a signal stream");
      }
    }
    return Optional.empty();
  }

  /** The sparse columns are no signal, and rows may leave them off their ends. */
  private static Columns columns(Row names, int time, List<Integer> sparse, double rate) {
    Columns columns = Columns.under(FORMAT, names);
    int epoch = names.indexOf("Epoch");
    for (int c = 0; c < names.width(); c++) {
      String label = names.text(c).isEmpty() ? "Ch" + (c - Math.max(time, epoch)) : names.text(c);
      // A column without a name before the time is the index that pandas adds.
      boolean index = c < time && names.text(c).isEmpty();
      columns.signals.add(
          new Signal(c, label, "", 0, c == time || c == epoch || index || sparse.contains(c)));
      columns.required = sparse.contains(c) ? columns.required : c + 1;
    }
    columns.time = time;
    columns.computedTimes = true;
    columns.statedRate = rate;
    return columns;
  }

  /** A row's events: three cells of codes, times and durations, each a list with colons. */
  static List<Annotation> eventsOf(Rows row, Columns columns) {
    String[] codes = row.text(columns.events.get(0)).split(":", -1);
    String[] times = row.text(columns.events.get(1)).split(":", -1);
    String[] durations = row.text(columns.events.get(2)).split(":", -1);
    List<Annotation> events = new ArrayList<>();
    for (int e = 0; e < codes.length; e++) {
      double later = valueOf(times, e) - row.number(columns.time);
      double seconds = valueOf(durations, e);
      double code = valueOf(codes, e);
      if (!codes[e].isBlank()) {
        events.add(
            new Annotation(
                Math.abs(later) < 1e6 ? Math.round(later * columns.statedRate) : 0,
                seconds > 0 && seconds < 1e6 ? seconds : 0,
                Double.isFinite(code) ? NumberText.plain(code) : codes[e].strip()));
      }
    }
    return events;
  }

  private static double valueOf(String[] list, int index) {
    return index < list.length ? NumberText.parse(list[index]) : Double.NaN;
  }
}

package org.affectstream.core.recording.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.StampedSample;
import org.affectstream.core.recording.reading.StampedSamples;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;
import org.jspecify.annotations.Nullable;

/** The rows of a recording in text, as samples. */
final class TableSamples implements StampedSamples {
  private final ReadContext context;
  private final Columns columns;
  private final List<EegSignal> eeg;
  private final int[] cells;
  private final double timeUnit;
  private final Rows rows;
  private final CutLine cutLine;
  private final TimeCells times = new TimeCells();
  private final TableMarkers markers;

  /** The sample after the one last given, as a trigger is judged by the row that follows it. */
  private @Nullable StampedSample ahead;

  private boolean ended;

  /** The time column is multiplied by its unit to give seconds. */
  TableSamples(
      ReadContext context, TextTable table, Columns columns, List<EegSignal> eeg, double timeUnit) {
    this.context = context;
    this.columns = columns;
    this.eeg = eeg;
    this.cells = eeg.stream().mapToInt(EegSignal::index).toArray();
    this.timeUnit = timeUnit;
    this.cutLine = new CutLine(table, columns);
    this.markers = new TableMarkers(context, columns);
    this.rows = table.rowsAfter(columns.headerLine);
  }

  @Override
  public @Nullable StampedSample next() {
    StampedSample sample = ahead == null ? read() : ahead;
    ahead = read();
    return sample;
  }

  private @Nullable StampedSample read() {
    while (!ended && rows.next()) {
      if (!rows.terminated() && cutLine.isCut(rows)) {
        context.warn("cut rows", place(), "the last line is cut short, and is left out");
        continue;
      }
      if (Double.isNaN(rows.number(0)) && Cells.namesATotal(rows.text(0))) {
        refuseUnlessLast(InputFiles.quote(rows.text(0)) + " is not a sample", true);
        continue;
      }
      double[] values = new double[cells.length];
      int numbers = 0;
      for (int c = 0; c < cells.length; c++) {
        values[c] = rows.number(cells[c]);
        numbers += Double.isFinite(values[c]) ? 1 : 0;
      }
      if (numbers == 0 && isNoSample()) {
        continue;
      }
      if (rows.size() < columns.required || rows.width() > columns.width) {
        refuseUnlessLast(
            "has "
                + (rows.size() < columns.required ? rows.size() : rows.width())
                + " cells where the table has "
                + columns.width
                + " columns",
            rows.size() < columns.required);
        continue;
      }
      if (numbers < cells.length) {
        explainMissing(values);
      }
      return new StampedSample(
          values,
          times.read(rows, columns.time) * timeUnit,
          rows.number(columns.counter),
          rows.line(),
          markers.ofSample(rows));
    }
    ended = true;
    return null;
  }

  /** Deals with a row that has no EEG: a comment, the header again, an event or a footer. */
  private boolean isNoSample() {
    Row names = columns.names;
    if ((rows.isComment() && !isMissing(0))
        || (names != null && rows.text(cells[0]).equalsIgnoreCase(names.text(cells[0])))) {
      return true;
    }
    if (names != null
        && rows.line() == columns.headerLine + 1
        && !isMissing(cells[0])
        && IntStream.range(0, rows.size()).allMatch(c -> Double.isNaN(rows.number(c)))) {
      context.warn(
          "second headers",
          place(),
          "is taken for a second header, and passed over; if it gives a unit, say so with --unit");
      return true;
    }
    if (Arrays.stream(cells).allMatch(rows::isEmpty) && markers.keepForNextSample(rows)) {
      return true;
    }
    if (IntStream.range(0, rows.size()).allMatch(c -> Double.isNaN(rows.number(c)))
        && rows.width() == 1
        && !isMissing(0)
        && Double.isNaN(times.read(rows, columns.time))) {
      refuseUnlessLast(InputFiles.quote(rows.text(0)) + " is not a number", true);
      return true;
    }
    return false;
  }

  private void refuseUnlessLast(String fault, boolean forgivable) {
    String place = place();
    if (!forgivable || rows.next()) {
      throw context.refusal(place, fault + "; mend or remove that row");
    }
    context.warn("cut rows", place, "the last row is left out: " + fault);
  }

  private void explainMissing(double[] values) {
    boolean warned = false;
    for (int c = 0; c < cells.length; c++) {
      if (Double.isFinite(values[c])) {
        continue;
      }
      String channel = InputFiles.quote(eeg.get(c).label());
      if (!isMissing(cells[c])) {
        throw context.refusal(
            place(),
            InputFiles.quote(rows.text(cells[c]))
                + " under "
                + channel
                + " is not a number; mend it, or leave the column out with --channels");
      }
      if (!warned) {
        context.warn(
            "missing values",
            place(),
            "there is no value for "
                + channel
                + ", so the windows around it are flagged; --channels can leave the column out");
        warned = true;
      }
    }
  }

  private boolean isMissing(int column) {
    return Cells.isMissing(rows.text(column));
  }

  @Override
  public List<Annotation> lastMarkers() {
    return markers.waiting();
  }

  private String place() {
    return "line " + rows.line();
  }

  @Override
  public String place(StampedSample sample) {
    return "line " + sample.position();
  }

  @Override
  public void close() {
    rows.close();
  }
}

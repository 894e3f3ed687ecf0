package org.affectstream.core.recording.table;

import java.util.List;
import java.util.stream.DoubleStream;
import org.affectstream.core.recording.reading.Cadence;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;
import org.jspecify.annotations.Nullable;

/** Tells by their values which columns of a table without a header are no EEG. */
final class BareColumns {
  private static final int FEWEST_ROWS = 50;
  private static final int LARGEST_CODE = 0xFFFF;

  private BareColumns() {}

  /**
   * The column of times; -1 for none. It is one that holds dates, or a first one whose steps are
   * those of the rate.
   *
   * @param rate in Hz, if the user gave it
   */
  static int time(List<Row> body, @Nullable Double rate) {
    int width = body.get(0).width();
    for (int c = 0; c < width && width > 1 && body.size() >= FEWEST_ROWS; c++) {
      if (TimeCells.advance(body, c)
          && (TimeCells.isDate(body.get(0), c) || (c == 0 && stepsAt(body, rate)))) {
        return c;
      }
    }
    return -1;
  }

  /** A step of 1 is a count of rows, or a ramp, as likely as milliseconds. */
  private static boolean stepsAt(List<Row> body, @Nullable Double rate) {
    double step = TimeCells.usualStep(body.stream().mapToDouble(row -> row.number(0)).toArray());
    return rate == null
        ? step < 1 / TimeCells.LOWEST_HZ
        : step != 1
            && DoubleStream.of(1, 1e-3, 1e-6)
                .anyMatch(unit -> Math.abs(step * unit * rate - 1) < 0.05);
  }

  /** Whether the last column is small whole numbers that rest at 0 and seldom change. */
  static boolean endsInTrigger(TextTable table, Columns columns) {
    int count = 0;
    int zeros = 0;
    int changes = 0;
    double level = 0;
    try (Rows rows = table.rowsAfter(columns.headerLine)) {
      while (count < Cadence.SAMPLES
          && rows.next()
          && rows.size() >= columns.width
          && !Double.isNaN(rows.number(0))) {
        double code = rows.number(columns.width - 1);
        if (code < 0 || code > LARGEST_CODE || code % 1 > 0) {
          return false;
        }
        count++;
        zeros += code == 0 ? 1 : 0;
        changes += code == level ? 0 : 1;
        level = code;
      }
    }
    return columns.width > 1 && count >= FEWEST_ROWS && 4 * zeros >= count && 10 * changes <= count;
  }
}

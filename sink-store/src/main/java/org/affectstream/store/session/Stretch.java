package org.affectstream.store.session;

import java.nio.file.Path;
import org.affectstream.store.parquet.Rows;
import org.affectstream.store.table.SampleTable;

/**
 * A few rows of one file that hold consecutive samples of one session.
 *
 * @param time of the first sample, in microseconds since 1970
 * @param last whether the session ends with them
 */
record Stretch(
    Path file, Rows rows, long firstSample, long endSample, long time, long endTime, boolean last) {
  /** Few enough to hold in memory for each of many sessions that are read at once. */
  private static final int MOST_ROWS = 8;

  static Stretch of(Path file, SampleTable.Outline row) {
    long endTime = row.time() + row.session().layout().micros(row.length());
    return new Stretch(
        file,
        new Rows(row.row(), 1),
        row.firstSample(),
        row.firstSample() + row.length(),
        row.time(),
        endTime,
        row.last());
  }

  boolean canTake(Stretch next) {
    return rows.count() < MOST_ROWS
        && file.equals(next.file)
        && rows.end() == next.rows.first()
        && endSample == next.firstSample;
  }

  boolean overlaps(Stretch other) {
    return firstSample < other.endSample && other.firstSample < endSample;
  }

  Stretch plus(Stretch next) {
    return new Stretch(
        file,
        new Rows(rows.first(), rows.count() + next.rows.count()),
        firstSample,
        next.endSample,
        time,
        next.endTime,
        next.last);
  }
}

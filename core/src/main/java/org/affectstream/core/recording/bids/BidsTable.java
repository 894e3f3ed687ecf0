package org.affectstream.core.recording.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;

/** One of BIDS's tables, held whole. */
public record BidsTable(Path file, Row header, List<Row> rows) {
  private static final int MOST_CELLS = 20_000_000;

  /** Refuses a table without that column, which is its key. */
  public static BidsTable read(Path file, String key, Feedback feedback) {
    TextTable text = TextTable.open(file, "a table in text", Feedback.NONE);
    Row header =
        text.head().stream()
            .filter(row -> row.indexOf(key) >= 0)
            .findFirst()
            .orElseThrow(() -> new InputException(file + ": has no column '" + key + "'"));
    ReadContext context = new ReadContext(file, ReadOptions.NONE, feedback);
    List<Row> rows = new ArrayList<>();
    try (Rows cursor = text.rowsAfter(header.line())) {
      for (long cells = 0; cursor.next(); cells += cursor.size()) {
        if (rows.size() == ReadContext.ANNOTATIONS || cells > MOST_CELLS) {
          throw new InputException(
              cursor.place()
                  + ": a table may have at most "
                  + ReadContext.ANNOTATIONS
                  + " rows and "
                  + MOST_CELLS
                  + " cells");
        }
        Row row = cursor.row();
        if (row.isComment() || row.cells().equals(header.cells())) {
          continue;
        }
        boolean narrow = row.cells().size() < header.width();
        if (row.width() > header.width() || narrow) {
          boolean kept = narrow && cursor.terminated();
          context.warn(
              "ragged rows",
              "line " + row.line(),
              "has "
                  + row.cells().size()
                  + " cells, but the header has "
                  + header.width()
                  + (kept ? "; the last are taken to be empty" : ", so it is left out"));
          if (!kept) {
            continue;
          }
        }
        rows.add(row);
      }
    }
    return new BidsTable(file, header, rows);
  }

  /** Gives a row's cell in that column; it is empty for n/a, and if there is no such column. */
  public Function<Row, String> column(String name) {
    int cell = header.indexOf(name);
    return row -> row.text(cell).equalsIgnoreCase("n/a") ? "" : Cells.unguard(row.text(cell));
  }
}

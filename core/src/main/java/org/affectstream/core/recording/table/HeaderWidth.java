package org.affectstream.core.recording.table;

import java.util.List;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;

/** Refuses a header with more names than the rows have cells, which would shift the columns. */
final class HeaderWidth {
  private HeaderWidth() {}

  static void check(TextTable table, Columns columns, Row names, ReadContext context) {
    List<Row> body =
        table.head().stream()
            .filter(row -> row.line() > columns.headerLine && !row.isComment())
            .toList();
    int cells = body.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    // Rows may leave off their last cells, so fewer are a fault only if those are needed.
    if (body.size() > 1
        && cells < names.width()
        && (cells < columns.required || names.hasSplitName())) {
      throw context.refusal("line " + names.line(), names.widerThan(cells));
    }
  }
}

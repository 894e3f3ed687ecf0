package org.affectstream.core.recording.table;

import java.util.List;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;

/** Tells whether a last line with no line end is whole, by comparing it with the first rows. */
final class CutLine {
  private static final int ROWS_FOR_A_HABIT = 5;

  private final int fewestCells;
  private final int lastColumn;

  /** How many decimals the last column always has; -1 if that varies. */
  private final int decimals;

  CutLine(TextTable table, Columns columns) {
    List<Row> body =
        table.head().stream()
            .filter(row -> row.line() > columns.headerLine && !row.isComment())
            .toList();
    List<Row> whole = body.subList(0, Math.max(0, body.size() - 1));
    this.lastColumn = columns.required - 1;
    this.fewestCells =
        whole.stream().mapToInt(row -> row.cells().size()).min().orElse(columns.required);
    int[] seen =
        whole.stream().mapToInt(row -> decimalsOf(row.text(lastColumn))).distinct().toArray();
    this.decimals = seen.length == 1 && whole.size() >= ROWS_FOR_A_HABIT ? seen[0] : -1;
  }

  boolean isCut(Rows row) {
    if (row.size() < fewestCells) {
      return true;
    }
    String last = row.text(lastColumn);
    return row.size() == lastColumn + 1
        && (last.matches("-|.*\\d[.,]|.*\\d[eE][+-]?")
            || (last.isEmpty() && decimals >= 0)
            || decimalsOf(last) < decimals);
  }

  private static int decimalsOf(String cell) {
    int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    return cell.isEmpty() ? -1 : mark < 0 ? 0 : cell.length() - mark - 1;
  }
}

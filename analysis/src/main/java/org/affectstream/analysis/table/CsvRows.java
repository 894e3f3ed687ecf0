package org.affectstream.analysis.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.affectstream.core.recording.text.Cells;
import org.jspecify.annotations.Nullable;

/** Writes rows as UTF-8 CSV. No cell runs as a spreadsheet formula, and numbers are exact. */
final class CsvRows implements TidyTable.RowWriter {
  /** pandas reads 17 digits, leading zeros included, so a tiny probability needs an exponent. */
  private static final double LEAST_PLAIN = 1e-9;

  private final Writer out;

  CsvRows(Writer out, List<Column> columns) throws IOException {
    this.out = out;
    out.write(Cells.row(columns.stream().map(Column::name).toList()));
  }

  @Override
  public void write(List<@Nullable Object> row) throws IOException {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (Object cell : row) {
      line.add(cell instanceof Number ? text(cell) : Cells.of(text(cell)));
    }
    out.write(line.toString());
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }

  /** A cell before any quoting. */
  static String text(@Nullable Object cell) {
    if (!(cell instanceof Double number)) {
      return Objects.toString(cell, "");
    }
    if (!Double.isFinite(number)) {
      return "";
    }
    String digits = NumberOutput.toString(number, true);
    // Without an exponent, a negative number cannot be taken for a formula.
    return number > 0 && number < LEAST_PLAIN ? digits : new BigDecimal(digits).toPlainString();
  }
}

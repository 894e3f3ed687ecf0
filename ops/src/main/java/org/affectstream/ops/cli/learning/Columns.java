package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.affectstream.ops.cli.common.Terminal;
import org.jspecify.annotations.Nullable;

/** Text in aligned columns. */
public final class Columns {
  private final List<List<String>> rows = new ArrayList<>();
  private final int textColumns;

  /**
   * @param textColumns how many of the first columns are aligned left; numbers follow, aligned
   *     right
   */
  public Columns(int textColumns) {
    this.textColumns = textColumns;
  }

  /** Real numbers get three decimals, and a missing value a dash. */
  public Columns row(@Nullable Object... cells) {
    rows.add(Arrays.stream(cells).map(Columns::cell).toList());
    return this;
  }

  public static String cell(@Nullable Object value) {
    return value instanceof Double real
        ? String.format(Locale.ROOT, "%.3f", real)
        : Terminal.printable(Objects.toString(value, "-")).replaceAll("[\\n\\t]", " ");
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int c = 0; c < row.size(); c++) {
        widths[c] = Math.max(widths[c], row.get(c).length());
      }
    }
    return rows.stream().map(row -> line(row, widths)).collect(Collectors.joining("\n"));
  }

  private String line(List<String> row, int[] widths) {
    StringJoiner line = new StringJoiner("  ");
    for (int c = 0; c < row.size(); c++) {
      String padding = " ".repeat(widths[c] - row.get(c).length());
      line.add(c < textColumns ? row.get(c) + padding : padding + row.get(c));
    }
    return line.toString().stripTrailing();
  }
}

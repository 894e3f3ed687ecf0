package org.affectstream.core.recording.text;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * One row of a table.
 *
 * @param line where it starts, from 1
 * @param decimalMark that of its file
 */
public record Row(long line, List<String> cells, char decimalMark) {
  /** Such as #DIV/0!, #NAME? or #N/A, in any language. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(¡?[\\p{Lu}/0]+[!?]|N/?[ADV])");

  public Row {
    cells = List.copyOf(cells);
  }

  /** Empty for a cell that the row does not have. */
  public String text(int cell) {
    return cell >= 0 && cell < cells.size() ? cells.get(cell) : "";
  }

  /** NaN if the cell holds no number. */
  public double number(int cell) {
    return NumberText.parse(text(cell), decimalMark);
  }

  public boolean isNumber(int cell) {
    return !Double.isNaN(number(cell));
  }

  /** How many cells there are up to the last one that is not empty. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  public boolean isComment() {
    return opensComment(text(0));
  }

  static boolean opensComment(String cell) {
    return cell.startsWith("%")
        || (cell.startsWith("#") && !SPREADSHEET_ERROR.matcher(cell).matches());
  }

  /** The first cell with one of these names, compared by {@link #key}; -1 if there is none. */
  public int indexOf(String... names) {
    for (String name : names) {
      String wanted = key(name);
      for (int cell = 0; cell < cells.size(); cell++) {
        if (key(cells.get(cell)).equals(wanted)) {
          return cell;
        }
      }
    }
    return -1;
  }

  /** A name's letters and digits, in lower case: "Sample Index" and "sample_index" are one name. */
  public static String key(String name) {
    // Loading Unicode's tables would slow the start of a quick command.
    boolean ascii = StandardCharsets.US_ASCII.newEncoder().canEncode(name);
    String lower =
        (ascii ? name : Normalizer.normalize(name, Normalizer.Form.NFKC)).toLowerCase(Locale.ROOT);
    StringBuilder key = new StringBuilder();
    for (int i = 0; i < lower.length(); i++) {
      char c = lower.charAt(i);
      if (Character.isLetterOrDigit(c)) {
        key.append(c);
      }
    }
    return key.toString();
  }

  /** Whether a cell opens a bracket and does not close it, as half of a name with a comma does. */
  public boolean hasSplitName() {
    return cells.stream()
        .anyMatch(
            cell ->
                cell.lastIndexOf('(') > cell.lastIndexOf(')')
                    || cell.lastIndexOf('[') > cell.lastIndexOf(']'));
  }

  /** For a header: what to say if no row under it has more than so many cells. */
  public String widerThan(int most) {
    return "the header has "
        + width()
        + " names, but the rows have "
        + most
        + " cells; a name with a comma or another separator in it needs quotes";
  }
}

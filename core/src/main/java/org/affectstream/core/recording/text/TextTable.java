package org.affectstream.core.recording.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;

/**
 * A text file of rows and cells, with its separator and decimal mark found from its first lines.
 * Recordings in text and study tables are all read through this class.
 *
 * @param head the first rows that are not blank
 */
public record TextTable(Path file, char separator, char decimalMark, List<Row> head) {
  private static final int HEAD_ROWS = 120;
  private static final int HEAD_CHARACTERS = 1 << 18;

  /** In order of preference, since commas also occur in numbers. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

  private static final Pattern FIRST_CELL_END = Pattern.compile("[\\t;|, ]");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0E-\\x19]");

  public TextTable {
    head = List.copyOf(head);
  }

  /**
   * Looks at the start of the file.
   *
   * @param expected what the file should be, for the message if it is not text
   */
  public static TextTable open(Path file, String expected, Feedback feedback) {
    InputFiles.checkReadable(file);
    List<String> lines = firstLines(file, expected);
    char separator = separatorOf(lines);
    List<Row> head = new ArrayList<>();
    try (Rows rows = new Rows(file, separator, '.')) {
      while (head.size() < lines.size() && rows.next()) {
        head.add(rows.row());
      }
    }
    if (head.isEmpty()) {
      throw new InputException(file + ": the file is empty but for blank rows");
    }
    char mark = decimalMarkOf(file, head, separator, feedback);
    return new TextTable(
        file,
        separator,
        mark,
        head.stream().map(row -> new Row(row.line(), row.cells(), mark)).toList());
  }

  /** The first row of the head that has all these names among its cells. */
  public Optional<Row> rowNaming(String... names) {
    return head.stream()
        .filter(
            row ->
                !row.isNumber(1) && Arrays.stream(names).allMatch(name -> row.indexOf(name) >= 0))
        .findFirst();
  }

  /** A cursor before the first row that starts after that line. */
  public Rows rowsAfter(long line) {
    Rows rows = new Rows(file, separator, decimalMark);
    for (int i = 0; i < head.size() && head.get(i).line() <= line; i++) {
      rows.next();
    }
    return rows;
  }

  private static List<String> firstLines(Path file, String expected) {
    List<String> first = new ArrayList<>();
    try (Lines lines = new Lines(file)) {
      for (int read = 0; first.size() < HEAD_ROWS && read < HEAD_CHARACTERS && lines.next(); ) {
        String text = lines.text();
        if (first.size() < 2 && CONTROL.matcher(text.trim()).find()) {
          throw new InputException(file + ": is not " + expected);
        }
        if (!text.trim().isEmpty()) {
          first.add(text);
          read += text.length();
        }
      }
    }
    return first;
  }

  /** The one that most lines have, and have equally often; or the one that Excel's "sep=" names. */
  private static char separatorOf(List<String> lines) {
    if (!lines.isEmpty() && lines.get(0).matches("(?i)\"?sep=[\t;|,]\"?")) {
      return lines.get(0).charAt(lines.get(0).indexOf('=') + 1);
    }
    List<String> table =
        lines.stream()
            .map(line -> QUOTED.matcher(line).replaceAll("0"))
            .filter(line -> !Row.opensComment(FIRST_CELL_END.split(line, 2)[0]))
            .toList();
    char best = ',';
    int bestScore = 0;
    for (char candidate : SEPARATORS) {
      int score = evenness(table, candidate);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return (best == ',' || bestScore < table.size()) && isSpaced(table) ? Rows.SPACES : best;
  }

  private static int evenness(List<String> lines, char separator) {
    Map<Long, Integer> linesByCount = new HashMap<>();
    int having = 0;
    for (String line : lines) {
      long count = line.chars().filter(c -> c == separator).count();
      if (count > 0) {
        having++;
        linesByCount.merge(count, 1, Integer::sum);
      }
    }
    return having + linesByCount.values().stream().max(Integer::compare).orElse(0);
  }

  /** Whether a line of the table's body is several numbers with only spaces between them. */
  private static boolean isSpaced(List<String> lines) {
    if (lines.isEmpty()) {
      return false;
    }
    String[] cells = lines.get(lines.size() * 3 / 4).strip().split("\\s+", -1);
    return cells.length > 1
        && Arrays.stream(cells)
            .allMatch(cell -> !cell.endsWith(",") && !Double.isNaN(NumberText.parse(cell)));
  }

  private static char decimalMarkOf(Path file, List<Row> head, char separator, Feedback feedback) {
    int lead = 0; // of commas over points
    Row doubtful = null;
    for (int r = head.size() - 1; r >= 0 && Math.abs(lead) < 20; r--) {
      for (String cell : head.get(r).cells()) {
        char mark = NumberText.decimalMarkOf(cell);
        lead += mark == ',' ? 1 : mark == '.' ? -1 : 0;
        if (cell.indexOf(',') > 0 && NumberText.couldBeEither(cell)) {
          doubtful = head.get(r);
        }
      }
    }
    if (lead == 0 && doubtful != null && separator != ';') {
      feedback.warn(
          file
              + ", line "
              + doubtful.line()
              + ": a comma before three digits is read as a decimal comma; if it sets off thousands, save the file without it");
    }
    return lead > 0 || (lead == 0 && doubtful != null) ? ',' : '.';
  }
}

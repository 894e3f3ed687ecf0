package org.affectstream.core.recording.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;

/** A cursor over a table's rows that are not blank. Cells are trimmed and unquoted. */
public final class Rows implements AutoCloseable {
  // A recording has millions of cells, so they stay as ranges of the line's bytes, and numbers are
  // read from those. A CSV library would make a string of each, which takes most of the time.
  // Quoting follows RFC 4180, but a quote that does not start a cell is an ordinary character.

  /** As a separator, any run of spaces and tabs. */
  static final char SPACES = ' ';

  private final Path file;
  private final Lines lines;
  private final char separator;
  private final char decimalMark;
  private int[] starts = new int[64];
  private int[] ends = new int[64];
  private boolean[] quoted = new boolean[64];
  private int size;
  private long line;

  Rows(Path file, char separator, char decimalMark) {
    this.file = file;
    this.lines = new Lines(file);
    this.separator = separator;
    this.decimalMark = decimalMark;
  }

  /** Moves to the next row; false at the end. */
  public boolean next() {
    while (lines.next()) {
      line = lines.number();
      split();
      if (width() > 0) {
        return true;
      }
    }
    return false;
  }

  /** The line on which the row starts, from 1. */
  public long line() {
    return line;
  }

  /** How many cells there are, empty ones at the end included. */
  public int size() {
    return size;
  }

  /** How many cells there are up to the last one that is not empty. */
  public int width() {
    int width = size;
    while (width > 0 && isEmpty(width - 1)) {
      width--;
    }
    return width;
  }

  /** False for a last row with no line end, which may have been cut. */
  public boolean terminated() {
    return lines.terminated();
  }

  /** Whether the row starts with # or %. */
  public boolean isComment() {
    return !isEmpty(0)
        && (lines.bytes()[starts[0]] == '#' || lines.bytes()[starts[0]] == '%')
        && Row.opensComment(text(0));
  }

  /** Whether the row is in a legacy code page, which is then taken to be Windows-1252. */
  public boolean isLegacy() {
    return !Encodings.isUtf8(lines.bytes(), 0, lines.length());
  }

  /** True also for a cell that the row does not have. */
  public boolean isEmpty(int cell) {
    return cell < 0 || cell >= size || starts[cell] == ends[cell];
  }

  public String text(int cell) {
    if (isEmpty(cell)) {
      return "";
    }
    String text = Encodings.decode(lines.bytes(), starts[cell], ends[cell]);
    return trim(quoted[cell] ? text.replace("\"\"", "\"") : text);
  }

  /** NaN if the cell holds no number. */
  public double number(int cell) {
    if (isEmpty(cell)) {
      return Double.NaN;
    }
    double value = NumberText.parseShort(lines.bytes(), starts[cell], ends[cell], decimalMark);
    return Double.isNaN(value) ? NumberText.parse(text(cell), decimalMark) : value;
  }

  /** A copy that outlives the cursor's next move. */
  public Row row() {
    return new Row(line, IntStream.range(0, size).mapToObj(this::text).toList(), decimalMark);
  }

  /** Such as "study.csv, line 7". */
  public String place() {
    return file + ", line " + line;
  }

  private void split() {
    size = 0;
    int at = 0;
    do {
      at = skipBlanks(at);
      at = at < lines.length() && lines.bytes()[at] == '"' ? quotedCell(at) : plainCell(at);
    } while (at++ < lines.length());
  }

  /** Adds the cell that starts here, and returns where its separator is. */
  private int plainCell(int from) {
    byte[] bytes = lines.bytes();
    int length = lines.length();
    int end = from;
    while (end < length && !isSeparator(bytes[end])) {
      end++;
    }
    add(from, end, false);
    return end;
  }

  private int quotedCell(int opening) {
    int at = opening + 1;
    while (true) {
      if (at >= lines.length() && !lines.extend()) {
        throw new InputException(place() + ": a quote is never closed");
      }
      if (lines.bytes()[at] != '"') {
        at++;
      } else if (at + 1 < lines.length() && lines.bytes()[at + 1] == '"') {
        at += 2;
      } else {
        break;
      }
    }
    int after = separator == SPACES ? at + 1 : skipBlanks(at + 1);
    if (after < lines.length() && !isSeparator(lines.bytes()[after])) {
      return plainCell(opening);
    }
    add(opening + 1, at, true);
    return after;
  }

  private void add(int from, int to, boolean inQuotes) {
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
      quoted = Arrays.copyOf(quoted, 2 * size);
    }
    int end = to;
    while (end > from && isBlank(lines.bytes()[end - 1])) {
      end--;
    }
    starts[size] = from;
    ends[size] = end;
    quoted[size++] = inQuotes;
  }

  private int skipBlanks(int from) {
    byte[] bytes = lines.bytes();
    int at = from;
    while (at < lines.length()
        && isBlank(bytes[at])
        && (separator == SPACES || bytes[at] != separator)) {
      at++;
    }
    return at;
  }

  private boolean isSeparator(byte b) {
    return b == separator || (separator == SPACES && b == '\t');
  }

  /** Spaces and control characters, such as the zeros and Ctrl-Z that pad some files. */
  private static boolean isBlank(byte b) {
    return b >= 0 && b <= ' ';
  }

  private static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isInvisible(text.charAt(from))) {
      from++;
    }
    while (to > from && isInvisible(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isInvisible(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }

  @Override
  public void close() {
    lines.close();
  }
}

package org.affectstream.core.recording.text;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes cells that are safe to open in a spreadsheet, and knows the words that people put in some.
 */
public final class Cells {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;|\t\r\n]");

  private static final Set<String> MISSING =
      Set.of(
          "", "nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "infinity", "-infinity");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|mean|average):?");

  private Cells() {}

  /** Whether the cell says that there is no number. */
  public static boolean isMissing(String text) {
    return MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Whether a row that starts with this cell sums up those above it. */
  public static boolean namesATotal(String text) {
    return TOTAL.matcher(text).matches();
  }

  /** One row, with its line end. */
  public static String row(List<String> cells) {
    return cells.stream().map(Cells::of).collect(Collectors.joining(",", "", "\n"));
  }

  /** Quoted if need be, and with an apostrophe before what a spreadsheet would run as a formula. */
  public static String of(String text) {
    String guarded = guard(text);
    return NEEDS_QUOTES.matcher(guarded).find()
        ? '"' + guarded.replace("\"", "\"\"") + '"'
        : guarded;
  }

  /** With an apostrophe in front, if a spreadsheet would run it as a formula. */
  public static String guard(String text) {
    return isFormula(text) ? "'" + text : text;
  }

  /** Takes off the apostrophe that {@link #guard} put on. */
  public static String unguard(String text) {
    return text.startsWith("'") && isFormula(text.substring(1)) ? text.substring(1) : text;
  }

  private static boolean isFormula(String text) {
    String start = text.replaceFirst("^[ ']+", "");
    return !start.isEmpty()
        && FORMULA_STARTS.indexOf(start.charAt(0)) >= 0
        && !text.matches("-?\\d+(\\.\\d+)?");
  }
}

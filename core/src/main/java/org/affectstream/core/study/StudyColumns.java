package org.affectstream.core.study;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Row;

/**
 * The header of a study table.
 *
 * @param names without any units in brackets
 * @param startUnit seconds for each unit of the start column
 * @param endUnit likewise of the end column
 */
record StudyColumns(Row names, double startUnit, double endUnit) {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(?i)(start|end|rate|mains) *[(\\[]([^()\\[\\]]*)[)\\]]");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[-\u2013\u2014]*|[(\\[].*[)\\]]|m?s(ec)?|(milli)?seconds|min(utes)?|(h+:)?m+:ss|samples|hz|[nuµμm]?v|%|units?|n/a");

  /** A name may end in its unit, as "start (ms)" does. */
  static StudyColumns of(Row header, String place) {
    List<String> names = new ArrayList<>();
    List<String> units = new ArrayList<>();
    for (String cell : header.cells()) {
      Matcher withUnit = WITH_UNIT.matcher(cell);
      names.add(withUnit.matches() ? withUnit.group(1) : cell);
      units.add(withUnit.matches() ? withUnit.group(2) : "");
    }
    return new StudyColumns(new Row(header.line(), names, header.decimalMark()), 1, 1)
        .withUnits(new Row(header.line(), units, header.decimalMark()), place);
  }

  /** Whether the row holds only units, dashes and empty cells. */
  static boolean isUnits(Row row) {
    return row.cells().stream().allMatch(UNIT.asMatchPredicate());
  }

  StudyColumns withUnits(Row units, String place) {
    return new StudyColumns(
        names, seconds(units, "start", startUnit, place), seconds(units, "end", endUnit, place));
  }

  private double seconds(Row units, String column, double otherwise, String place) {
    String unit = units.text(names.indexOf(column));
    return switch (Row.key(unit)) {
      case "", "na", "unit", "units" -> otherwise;
      case "s", "sec", "secs", "seconds", "mss", "mmss", "hmmss", "hhmmss" -> 1;
      case "ms", "msec", "milliseconds" -> 1e-3;
      case "min", "minutes" -> 60;
      default ->
          throw new InputException(
              place
                  + ": the "
                  + column
                  + " must be in s, ms or min, got "
                  + InputFiles.quote(unit));
    };
  }
}

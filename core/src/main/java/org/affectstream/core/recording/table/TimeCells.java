package org.affectstream.core.recording.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.jspecify.annotations.Nullable;

/** Reads a time column's cells. */
final class TimeCells {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(?:(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4})[T ]+)?(?:(\\d\\d?):)?(\\d\\d?):(\\d\\d(?:[.,]\\d+)?) ?([AP]M)? ?(Z|[+-]\\d\\d:?\\d\\d)?");
  private static final double DAY_SECONDS = 86_400;

  /** Numbers from 1990 to 2100, as seconds since 1970, are taken for dates. */
  private static final double EARLIEST_DATE = 6.3e8;

  private static final double LATEST_DATE = 4.1e9;

  private double latest = Double.NaN;

  /** A number as it stands, or a date or time of day in seconds; NaN for anything else. */
  double read(Rows row, int column) {
    double number = row.number(column);
    if (!Double.isNaN(number) || row.isEmpty(column)) {
      return number;
    }
    Matcher clock = CLOCK.matcher(row.text(column));
    if (!clock.matches()) {
      return Double.NaN;
    }
    int hour = clock.group(4) == null ? 0 : Integer.parseInt(clock.group(4));
    if (clock.group(7) != null) {
      hour = hour % 12 + (clock.group(7).equals("PM") ? 12 : 0);
    }
    double seconds =
        hour * 3600 + Integer.parseInt(clock.group(5)) * 60 + NumberText.parse(clock.group(6));
    if (clock.group(1) != null) {
      return midnight(clock) + seconds;
    }
    // With no date, or one whose day and month could be either way round, only the clock counts.
    double turn = clock.group(4) == null ? 3600 : DAY_SECONDS;
    latest = Double.isNaN(latest) ? seconds : seconds + turn * Math.rint((latest - seconds) / turn);
    return latest;
  }

  private static double midnight(Matcher clock) {
    try {
      return LocalDate.of(
              Integer.parseInt(clock.group(1)),
              Integer.parseInt(clock.group(2)),
              Integer.parseInt(clock.group(3)))
          .atStartOfDay()
          .toEpochSecond(clock.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(clock.group(8)));
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** The instant of a time in seconds, if it is one since 1970. */
  static @Nullable Instant dateOf(double seconds) {
    return seconds > EARLIEST_DATE && seconds < LATEST_DATE
        ? Instant.EPOCH.plus(Math.round(seconds * 1e6), ChronoUnit.MICROS)
        : null;
  }

  /**
   * Seconds for each unit of a time column, from its name, its size as a date, or else its step.
   *
   * @param step from one row to the next, in its own unit
   * @param rate in Hz, if it is known; otherwise NaN
   */
  static double unitOf(String name, double first, double step, double rate) {
    double[] units = {1, 1e-3, 1e-6, 1e-9};
    String[] suffixes = {
      ".*(times|stamps?s|sec|secs|seconds)", ".*(ms|msec|millis|milliseconds)", ".*[uµ]s", ".*ns"
    };
    for (int i = units.length - 1; i >= 0; i--) {
      boolean named =
          Row.key(name).matches(suffixes[i]) && (i > 0 || !name.equalsIgnoreCase("times"));
      if (named) {
        return units[i];
      }
    }
    DoubleStream byDate = Arrays.stream(units).filter(unit -> dateOf(first * unit) != null);
    DoubleStream byStep =
        Arrays.stream(units).filter(unit -> Math.abs(Math.log10(step * unit * rate)) < 1);
    return DoubleStream.concat(byDate, byStep).findFirst().orElse(1);
  }
}

package org.affectstream.core.recording.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.affectstream.core.recording.reading.ReadContext;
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

  /** Below this, a time column is more likely in another unit than the signal is EEG. */
  static final double LOWEST_HZ = 16;

  /** A smaller step is in seconds: a row every half second is likelier than 2,000 Hz in ms. */
  private static final double LEAST_GUESSED_STEP = 0.9;

  /** Seconds for each unit that a time column can have, and the words for those units. */
  private static final List<Double> UNITS = List.of(1.0, 1e-3, 1e-6, 1e-9);

  private static final List<String> UNIT_NAMES =
      List.of("seconds", "milliseconds", "microseconds", "nanoseconds");

  /** How a column's name can end. A lone s must be set off, or "timestamps" would be seconds. */
  private static final List<String> UNIT_ENDINGS =
      List.of(
          "(?<!\\p{L})s|sec(ond)?s?",
          "ms(ecs?)?|milli(sec(ond)?)?s",
          "[uµμ]s(ecs?)?|micro(sec(ond)?)?s",
          "ns(ecs?)?|nano(sec(ond)?)?s");

  private double latest = Double.NaN;

  /** A number as it stands, or a date or time of day in seconds; NaN for anything else. */
  double read(Rows row, int column) {
    double number = row.number(column);
    return !Double.isNaN(number) || row.isEmpty(column) ? number : clock(row.text(column));
  }

  private double clock(String text) {
    Matcher clock = CLOCK.matcher(text);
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

  static boolean isClock(Row row, int column) {
    return CLOCK.matcher(row.text(column)).matches();
  }

  /** Whether the cell is a time of day, or has the size of a Unix time in any unit. */
  static boolean isDate(Row row, int column) {
    return isClock(row, column)
        || UNITS.stream().anyMatch(unit -> dateOf(row.number(column) * unit) != null);
  }

  /** Whether the column's values rise, and hardly ever fall. */
  static boolean advance(List<Row> body, int column) {
    TimeCells cells = new TimeCells();
    double[] times =
        body.stream()
            .mapToDouble(
                row -> row.isNumber(column) ? row.number(column) : cells.clock(row.text(column)))
            .filter(Double::isFinite)
            .toArray();
    long falls = IntStream.range(1, times.length).filter(i -> times[i] < times[i - 1]).count();
    return 2 * times.length > body.size() && 20 * falls < times.length && usualStep(times) > 0;
  }

  /**
   * From one row to the next. It is taken over many rows, for bursts, and is a median, for jumps.
   */
  static double usualStep(double[] stamps) {
    int rows = Math.max(1, stamps.length / 4);
    double[] steps =
        IntStream.range(rows, stamps.length)
            .mapToDouble(i -> (stamps[i] - stamps[i - rows]) / rows)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return steps.length == 0 ? Double.NaN : steps[steps.length / 2];
  }

  /**
   * Seconds for each unit of a time column: from its name, its size as a date, its step at a known
   * rate, or else the step that EEG could have.
   *
   * @param stamps the column's first values
   * @param rate in Hz, if it is known; otherwise NaN
   */
  static double unitOf(String name, double[] stamps, double rate, ReadContext context) {
    for (int u = UNITS.size() - 1; u >= 0; u--) {
      if (name.toLowerCase(Locale.ROOT).matches("(?s).*(" + UNIT_ENDINGS.get(u) + ")\\W?")) {
        return UNITS.get(u);
      }
    }
    double first = Arrays.stream(stamps).filter(Double::isFinite).findFirst().orElse(Double.NaN);
    double step = usualStep(stamps);
    Optional<Double> byDate =
        UNITS.stream()
            .filter(unit -> dateOf(first * unit) != null && !(step * unit > 60))
            .findFirst();
    if (step == 1 && byDate.isEmpty()) {
      return Double.isNaN(rate) ? 1 : 1 / rate; // It counts the rows.
    }
    Optional<Double> known =
        byDate.or(
            () ->
                UNITS.stream()
                    .filter(unit -> Math.abs(Math.log10(step * unit * rate)) < 1)
                    .findFirst());
    if (known.isPresent() || !Double.isNaN(rate)) {
      return known.orElse(1.0);
    }
    double unit =
        step < LEAST_GUESSED_STEP
            ? 1
            : UNITS.stream().filter(each -> step * each <= 1 / LOWEST_HZ).findFirst().orElse(1.0);
    if (unit != 1 && !context.options().ignoreClock()) {
      context.warn(
          "its time column names no unit, and is read as "
              + UNIT_NAMES.get(UNITS.indexOf(unit))
              + "; if that is wrong, give --rate");
    }
    return unit;
  }
}

package org.affectstream.core.recording.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;

/** The text files of the OpenBCI GUI, from 2016 to version 6, and its conversions of SD cards. */
final class OpenBciText implements TableDialect {
  private static final Pattern RATE = Pattern.compile("(?i)sample rate *= *(\\d++(?:[.,]\\d++)?)");
  private static final Pattern COUNT = Pattern.compile("(?i)number of channels *= *(\\d{1,3})");
  private static final int AUX_COLUMNS = 3;

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    String comments =
        table.head().stream()
            .filter(Row::isComment)
            .map(row -> String.join(String.valueOf(table.separator()), row.cells()))
            .collect(Collectors.joining("\n"));
    if (!Pattern.compile("(?im)^% *(OpenBCI|OBCI)").matcher(comments).find()) {
      return Optional.empty();
    }
    List<Row> rows =
        table.head().stream()
            .dropWhile(row -> !row.isComment())
            .filter(row -> !row.isComment())
            .dropWhile(row -> !row.isNumber(0) && row.indexOf("Sample Index") < 0)
            .toList();
    if (rows.isEmpty()) {
      throw context.refusal("has a header but no samples");
    }
    Row first = rows.get(0);
    Matcher count = COUNT.matcher(comments);
    Columns columns =
        first.isNumber(0)
            ? unnamed(rows, count.find() ? Integer.parseInt(count.group(1)) : 0)
            : named(first);
    Matcher rate = RATE.matcher(comments);
    columns.statedRate = rate.find() ? NumberText.parse(rate.group(1)) : Double.NaN;
    boolean daisy = rows.size() > 2 && rows.get(2).number(0) - rows.get(1).number(0) == 2;
    columns.deviceRates = List.of(columns.signals.size() == 4 ? 200 : daisy ? 125 : 250);
    columns.rateIsGuess = true;
    columns.counter = Math.max(0, first.indexOf("Sample Index"));
    columns.unit = Unit.MICROVOLT;
    columns.simulated = comments.toLowerCase(Locale.ROOT).contains("synthetic");
    return Optional.of(columns);
  }

  private static Columns named(Row names) {
    Columns columns = Columns.under("OpenBCI GUI", names);
    columns.addNamed(names, "e[xe]gchannel\\d+");
    columns.time = names.indexOf("Timestamp");
    // Some releases call the marker column "Other".
    if (columns.time >= 0
        && Row.key(names.text(columns.time + 1)).matches("other|marker(channel)?")) {
      columns.markers.add(columns.time + 1);
    }
    return columns;
  }

  private static Columns unnamed(List<Row> rows, int statedCount) {
    Row first = rows.get(0);
    // The vendor's version 5 sample has a row of zeros where the names belong.
    boolean standIn =
        rows.size() > 1
            && IntStream.range(0, first.width()).allMatch(c -> first.number(c) == 0)
            && !rows.get(1).isNumber(rows.get(1).width() - 1);
    Row sample = standIn ? rows.get(1) : first;
    int time = -1;
    int numeric = sample.width();
    for (int c = sample.width() - 1; c >= Math.max(1, sample.width() - 3); c--) {
      boolean unix =
          TimeCells.dateOf(sample.number(c)) != null
              || TimeCells.dateOf(sample.number(c) / 1000) != null;
      if (unix || sample.text(c).contains(":")) {
        time = unix || time < 0 ? c : time;
        numeric = c;
      }
    }
    int count = statedCount > 0 ? statedCount : numeric > 16 ? 16 : numeric > 8 ? 8 : 4;
    // From an SD card, only some rows have the accelerometer's columns.
    int width = time < 0 ? Math.max(sample.width(), 1 + count + AUX_COLUMNS) : sample.width();
    Columns columns = new Columns("OpenBCI GUI", standIn ? first.line() : first.line() - 1, width);
    columns.addUnnamed(1, count);
    columns.time = time;
    columns.required =
        Math.max(
            1 + count,
            time >= 0
                ? width
                : rows.stream()
                    .limit(Math.max(1, rows.size() - 1))
                    .mapToInt(Row::width)
                    .min()
                    .orElse(0));
    return columns;
  }
}

package org.affectstream.core.recording.table;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.reading.SiteLabels;
import org.affectstream.core.recording.text.Booleans;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;
import org.jspecify.annotations.Nullable;

/** Any table with a column for each channel and a row for each sample, with or without names. */
final class PlainTable implements TableDialect {
  private static final String FORMAT = "table";
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(.+?)(?: *[(\\[] *([^()\\[\\]]*?) *[)\\]]|[ _/]+([uµμmn]V))", Pattern.CASE_INSENSITIVE);
  private static final String TIME =
      "(unix|lsl|elapsed)?(t|times?|timestamps?|datetime|seconds|secs?)(in)?(s|secs?|seconds|ms|msec|millis|milliseconds|us|µs|ns|utc)?|ms";

  /** Such a column is the time only if it advances, unlike a reaction time. */
  private static final String LIKE_TIME =
      ".*(time|stamp|clock|zeit|tiempo|temps).*|(unix|lsl|host|epoch)?(ts|unix|millis|micros)(ms|us|ns)?|(epoch|unix)(ms|us|ns|s|secs?|seconds)";

  private static final String COUNTER =
      "(sample|packet|frame)(s|index|number|no|id|count|counter)?|counter|index|idx|n";
  private static final String MARKER = "(markers?|events?|annotations?)\\d*";
  private static final String LEVEL =
      "trig|triggers?|stim|stimulus|sti014|status|label|class|condition";

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    List<Row> head = table.head();
    int first = firstOfBody(head);
    if (first < 0) {
      return Optional.empty();
    }
    Row body = head.get(first);
    Row above = first > 0 ? head.get(first - 1) : null;
    Row units = above != null && first > 1 && isUnits(above) ? above : null;
    Row names = units == null ? above : head.get(first - 2);
    boolean title =
        names != null
            && names.width() < body.width()
            && (names.isComment()
                || (names.width() == 1 && !SiteLabels.isElectrode(names.text(0))));
    return Optional.of(
        names == null || title
            ? unnamed(table, first, context)
            : named(names, units, head.subList(first, head.size())));
  }

  /** The index of the first row of samples; -1 if there is none. */
  private static int firstOfBody(List<Row> head) {
    return IntStream.range(0, head.size()).filter(r -> isSample(head, r)).findFirst().orElse(-1);
  }

  /** The first row of samples, if no more than a title stands above it. */
  static Optional<Row> firstWithoutHeader(List<Row> head) {
    int first = firstOfBody(head);
    return first < 0 || (first > 0 && head.get(first - 1).width() > 2)
        ? Optional.empty()
        : Optional.of(head.get(first));
  }

  /**
   * A row with numbers right under electrodes' names, or mostly of numbers and as wide as the
   * table.
   */
  private static boolean isSample(List<Row> head, int r) {
    Row row = head.get(r);
    long numbers = IntStream.range(0, row.width()).filter(row::isNumber).count();
    if (row.isComment() || numbers == 0) {
      return false;
    }
    Row above = head.get(Math.max(0, r - 1));
    boolean covered = r > 0 && !above.isComment() && above.width() >= row.width();
    if (covered && above.cells().stream().anyMatch(SiteLabels::isElectrode)) {
      return true;
    }
    boolean wide = 2 * row.width() > head.get(head.size() * 3 / 4).width();
    long filled = row.cells().stream().filter(cell -> !cell.isEmpty()).count();
    boolean mostly = 2 * numbers > filled || (2 * numbers == filled && covered);
    return wide && mostly && !(r + 1 < head.size() && isNumberedHeader(row, head.get(r + 1)));
  }

  /** Such as "time,1,2,3", or the "0,1,2" that pandas writes above values with decimals. */
  private static boolean isNumberedHeader(Row row, Row next) {
    if (!Columns.matching(row, TIME + "|" + COUNTER).isEmpty()) {
      return true;
    }
    int first = row.text(0).isEmpty() ? 1 : 0;
    int start = row.text(first).equals("0") ? 0 : 1;
    return row.width() > first + 1
        && IntStream.range(first, row.width())
            .allMatch(c -> row.text(c).equals(Integer.toString(start + c - first)))
        && next.cells().stream().anyMatch(cell -> cell.contains(".") || cell.contains(","));
  }

  private static boolean isUnits(Row row) {
    List<String> cells =
        row.cells().stream().map(cell -> cell.replaceAll("[()\\[\\]]", "")).toList();
    return cells.stream().anyMatch(cell -> Unit.find(cell).isPresent())
        || cells.stream().allMatch(cell -> cell.matches("|-|m?s"));
  }

  private static Columns named(Row names, @Nullable Row units, List<Row> body) {
    Columns columns =
        new Columns(FORMAT, units == null ? names.line() : units.line(), names.width());
    columns.names = names;
    columns.time =
        Stream.concat(
                Columns.matching(names, TIME).stream(),
                Columns.matching(names, LIKE_TIME).stream().filter(c -> TimeCells.advance(body, c)))
            .findFirst()
            .orElse(-1);
    columns.counter = Columns.matching(names, COUNTER).stream().findFirst().orElse(-1);
    columns.markers.addAll(Columns.matching(names, MARKER));
    columns.levels.addAll(Columns.matching(names, LEVEL));
    int simulated = names.indexOf("simulated");
    columns.simulated = simulated >= 0 && Booleans.parse(body.get(0).text(simulated)).orElse(true);
    List<Integer> others =
        Columns.matching(names, String.join("|", TIME, COUNTER, MARKER, LEVEL, ""));
    for (int c = 0; c < names.width(); c++) {
      String label = c == 0 ? names.text(c).replaceFirst("^[#%] *", "") : names.text(c);
      String unit = units == null ? "" : units.text(c).replaceAll("[()\\[\\]]", "");
      Matcher withUnit = WITH_UNIT.matcher(label);
      if (label.length() <= Limits.ID_LENGTH && withUnit.matches()) {
        String inName = Objects.requireNonNullElse(withUnit.group(2), withUnit.group(3));
        if (Unit.find(inName).isPresent()) {
          label = withUnit.group(1);
          unit = inName;
        }
      }
      int column = c;
      boolean numeric =
          SiteLabels.isElectrode(label) || body.stream().anyMatch(row -> row.isNumber(column));
      columns.signals.add(
          new Signal(c, label, unit, 0, !numeric || others.contains(c) || c == columns.time));
    }
    while (columns.required > 1 && columns.markers.contains(columns.required - 1)) {
      columns.required--;
    }
    return columns;
  }

  private static Columns unnamed(TextTable table, int first, ReadContext context) {
    List<Row> body = table.head().subList(first, table.head().size());
    int width = body.get(0).width();
    boolean told =
        !context.options().montage().isEmpty() || !context.options().channels().isEmpty();
    if (!told && table.separator() == ',' && couldBeDecimalCommas(body)) {
      throw context.refusal(
          "line " + body.get(0).line(),
          "with no header, the commas could be decimal commas or separate "
              + width
              + " channels; if they separate channels, say so with --montage or --channels");
    }
    Columns columns = Columns.from(FORMAT, body.get(0));
    columns.time = BareColumns.time(body, context.options().rate());
    int last = width - 1;
    if (last != columns.time && BareColumns.endsInTrigger(table, columns)) {
      columns.levels.add(last);
    }
    for (int c = 0; c < width; c++) {
      columns.signals.add(
          new Signal(c, "Ch" + (c + 1), "", 0, c == columns.time || columns.levels.contains(c)));
    }
    if (!told) {
      String others =
          (columns.time < 0 ? "" : "column " + (columns.time + 1) + " is taken for the time, ")
              + (columns.levels.isEmpty() ? "" : "the last column is taken for a trigger, ");
      context.warn(
          "has no header, so "
              + (others.isEmpty()
                  ? "each of its " + width + " columns is taken"
                  : others + "and each other one")
              + " for a channel; --channels chooses among them, and --montage names their sites");
    }
    return columns;
  }

  private static boolean couldBeDecimalCommas(List<Row> body) {
    return body.stream()
        .allMatch(
            row ->
                row.width() % 2 == 0
                    && IntStream.range(0, row.width())
                        .allMatch(c -> row.text(c).matches(c % 2 == 0 ? "-?\\d+" : "\\d+")));
  }
}

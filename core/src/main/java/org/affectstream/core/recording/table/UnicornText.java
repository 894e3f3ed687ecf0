package org.affectstream.core.recording.table;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;
import org.affectstream.core.signal.Site;

/** The files of Unicorn Recorder: eight channels first, then whatever else was switched on. */
final class UnicornText implements TableDialect {
  static final List<Site> SITES = Site.listOf("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8");

  private static final String OWN_COLUMNS =
      "(accelerometer|gyroscope|acc|gyr|battery|bat|valid|counter|cnt|dt|deltatime|trig|status).*";

  /** The names that the program gives its files, unless the user has changed them. */
  private static final String OWN_NAME = "(?is).*Unicorn(RawData)?Recorder.*";

  /** With no header and another name, only the full set of columns can be recognised. */
  private static final int FULL_WIDTH = 17;

  private static final int FULL_COUNTER = 15;

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    boolean ownName = String.valueOf(context.file().getFileName()).matches(OWN_NAME);
    Optional<Columns> found =
        table
            .rowNaming("EEG 1", "EEG 8")
            .filter(UnicornText::isUnicorn)
            .map(UnicornText::named)
            .or(() -> unnamed(table.head(), ownName));
    found.ifPresent(
        columns -> {
          columns.sites = SITES;
          columns.deviceRates = List.of(250);
          columns.unit = Unit.MICROVOLT;
          boolean sure =
              ownName
                  || (columns.names != null
                      && !Columns.matching(columns.names, "(battery|valid|gyr).*").isEmpty());
          columns.rateIsGuess = !sure;
          if (!sure && context.options().montage().isEmpty()) {
            context.warn(
                "is taken for a Unicorn recording, with the sites "
                    + Site.join(SITES)
                    + "; --montage says otherwise");
          }
        });
    return found;
  }

  /** Other tables number their channels too, but have more of them, or a time column. */
  private static boolean isUnicorn(Row names) {
    return Columns.matching(names, "eeg\\d+").size() == SITES.size()
        && Columns.matching(names, "t|time.*").isEmpty()
        && (names.width() == SITES.size() || !Columns.matching(names, OWN_COLUMNS).isEmpty());
  }

  private static Columns named(Row names) {
    Columns columns = Columns.under("Unicorn", names);
    columns.addNamed(names, "eeg[1-8]");
    columns.counter = names.indexOf("Counter", "CNT");
    columns.levels.addAll(Columns.matching(names, "trig.*|status"));
    return columns;
  }

  private static Optional<Columns> unnamed(List<Row> head, boolean ownName) {
    Optional<Row> found =
        PlainTable.firstWithoutHeader(head).filter(row -> row.width() >= SITES.size());
    if (found.isEmpty()) {
      return Optional.empty();
    }
    List<Row> body = head.subList(head.indexOf(found.get()), head.size());
    Columns columns = Columns.from("Unicorn", found.get());
    int last = columns.width - 1;
    columns.counter =
        IntStream.rangeClosed(SITES.size(), last)
            .filter(c -> counts(body, c))
            .findFirst()
            .orElse(-1);
    if (!ownName
        && !(columns.width == FULL_WIDTH
            && columns.counter == FULL_COUNTER
            && body.get(0).number(last) == 1)) {
      return Optional.empty();
    }
    columns.addUnnamed(0, SITES.size());
    columns.addRestAsOthers();
    // The trigger comes last, if it was switched on. No other column is whole numbers that rest at
    // 0.
    if (last >= SITES.size()
        && last != columns.counter
        && body.stream().anyMatch(row -> row.number(last) == 0)
        && body.stream().noneMatch(row -> row.number(last) % 1 > 0 || row.number(last) < 0)) {
      columns.levels.add(last);
    }
    return Optional.of(columns);
  }

  private static boolean counts(List<Row> body, int column) {
    return body.size() > 2
        && IntStream.of(1, 2)
            .allMatch(r -> body.get(r).number(column) == body.get(0).number(column) + r);
  }
}

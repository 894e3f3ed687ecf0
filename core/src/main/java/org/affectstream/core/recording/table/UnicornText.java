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

  /** With no header, only the full set of columns can be recognised. */
  private static final int FULL_WIDTH = 17;

  private static final int FULL_COUNTER = 15;

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    Optional<Columns> found =
        table
            .rowNaming("EEG 1", "EEG 8")
            .filter(UnicornText::isUnicorn)
            .map(UnicornText::named)
            .or(() -> unnamed(table.head()));
    found.ifPresent(
        columns -> {
          columns.sites = SITES;
          columns.deviceRates = List.of(250);
          columns.unit = Unit.MICROVOLT;
          boolean sure =
              columns.names != null
                  && !Columns.matching(columns.names, "(battery|valid|gyr).*").isEmpty();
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

  private static Optional<Columns> unnamed(List<Row> head) {
    Row first = head.get(0);
    boolean counts =
        head.size() > 2
            && IntStream.of(1, 2)
                .allMatch(r -> head.get(r).number(FULL_COUNTER) == first.number(FULL_COUNTER) + r);
    if (first.width() != FULL_WIDTH || !counts || first.number(FULL_WIDTH - 1) != 1) {
      return Optional.empty();
    }
    Columns columns = new Columns("Unicorn", first.line() - 1, FULL_WIDTH);
    columns.addUnnamed(0, SITES.size());
    columns.counter = FULL_COUNTER;
    return Optional.of(columns);
  }
}

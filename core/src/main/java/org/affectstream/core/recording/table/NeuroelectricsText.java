package org.affectstream.core.recording.table;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;

/**
 * The .easy files of Neuroelectrics: no header, and each row has the channels in nanovolts, perhaps
 * an accelerometer, a trigger and the Unix time in milliseconds.
 */
final class NeuroelectricsText implements TableDialect {
  private static final int USUAL_RATE = 500;
  private static final int LAST_COLUMNS = 2;

  /** The channels of the devices, by the width of a row without and with the accelerometer. */
  private static final Map<Integer, Integer> CHANNELS =
      Map.of(10, 8, 13, 8, 22, 20, 25, 20, 34, 32, 37, 32);

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    Optional<Row> found =
        PlainTable.firstWithoutHeader(table.head())
            .filter(
                row ->
                    row.width() > LAST_COLUMNS
                        && TimeCells.dateOf(row.number(row.width() - 1) / 1000) != null);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Row first = found.get();
    Optional<NeuroelectricsInfo> info = NeuroelectricsInfo.beside(context.file());
    boolean named = String.valueOf(context.file().getFileName()).matches("(?is).*\\.easy(\\.gz)?");
    if (info.isEmpty() && !(named && CHANNELS.containsKey(first.width()))) {
      return Optional.empty();
    }
    Columns columns = Columns.from("Neuroelectrics", first);
    columns.unit = Unit.NANOVOLT;
    columns.deviceRates = List.of(USUAL_RATE);
    columns.time = columns.width - 1;
    columns.levels.add(columns.width - 2);
    if (info.isPresent()) {
      describe(columns, info.get(), context);
    } else {
      columns.addUnnamed(0, CHANNELS.getOrDefault(columns.width, 0));
      context.warn(
          "has no .info file beside it: its first "
              + columns.signals.size()
              + " columns are read as EEG in nanovolts, and --montage names their sites");
    }
    columns.addRestAsOthers();
    return Optional.of(columns);
  }

  private static void describe(Columns columns, NeuroelectricsInfo info, ReadContext context) {
    int listed = Math.max(info.channels(), info.labels().isEmpty() ? 0 : info.labels().lastKey());
    int count = listed > 0 ? listed : CHANNELS.getOrDefault(columns.width, 0);
    if (count == 0 || count + LAST_COLUMNS > columns.width) {
      throw context.refusal(
          "has "
              + columns.width
              + " columns, which does not fit the "
              + listed
              + " channels of its .info file");
    }
    // An electrode that stimulates keeps its column, but is not in the EEG's montage.
    boolean complete = info.labels().size() >= Math.max(1, info.channels());
    for (int c = 0; c < count; c++) {
      String label = info.labels().getOrDefault(c + 1, "");
      columns.signals.add(
          new Signal(
              c,
              label.isEmpty() ? "Ch" + (c + 1) : label,
              Objects.toString(info.unit(), ""),
              0,
              complete && !info.labels().containsKey(c + 1)));
    }
    columns.statedRate = info.rate();
  }
}

package org.affectstream.core.recording.table;

import java.util.List;
import java.util.Optional;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;

/** The files of Mind Monitor, in which events have rows of their own. */
final class MindMonitorText implements TableDialect {
  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    Optional<Row> names = table.rowNaming("TimeStamp", "RAW_TP9");
    if (names.isEmpty() && table.rowNaming("TimeStamp", "Delta_TP9").isPresent()) {
      throw context.refusal(
          "is from Mind Monitor, but holds only band powers: it has no RAW_ columns");
    }
    Optional<Columns> found = names.map(MindMonitorText::columns);
    found.ifPresent(
        columns ->
            columns.whenSlow =
                "Mind Monitor saved only a row now and then, and the samples between them are lost; record again with its Recording Interval set to Constant");
    return found;
  }

  private static Columns columns(Row names) {
    Columns columns = Columns.under("Mind Monitor", names);
    columns.addNamed(names, "raw.*|aux.*");
    columns.time = names.indexOf("TimeStamp");
    int elements = names.indexOf("Elements");
    if (elements >= 0) {
      columns.markers.add(elements);
      columns.required = elements;
    }
    columns.deviceRates = List.of(256, 220);
    columns.unit = Unit.MICROVOLT;
    return columns;
  }
}

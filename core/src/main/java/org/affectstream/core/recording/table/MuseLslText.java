package org.affectstream.core.recording.table;

import java.util.List;
import java.util.Optional;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.SiteLabels;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;

/** The files of muse-lsl. */
final class MuseLslText implements TableDialect {
  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    return table
        .rowNaming("timestamps", "TP9", "AF7", "AF8", "TP10")
        .filter(names -> names.cells().stream().filter(SiteLabels::isElectrode).count() == 4)
        .map(MuseLslText::columns);
  }

  private static Columns columns(Row names) {
    Columns columns = Columns.under("muse-lsl", names);
    columns.addNamed(names, "tp9|af7|af8|tp10|.*aux.*");
    columns.time = names.indexOf("timestamps");
    columns.markers.addAll(Columns.matching(names, "markers?\\d*"));
    columns.deviceRates = List.of(256, 220);
    columns.unit = Unit.MICROVOLT;
    return columns;
  }
}

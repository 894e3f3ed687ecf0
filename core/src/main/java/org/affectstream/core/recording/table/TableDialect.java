package org.affectstream.core.recording.table;

import java.util.Optional;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.TextTable;

/** The way in which one program lays out a recording as text. */
interface TableDialect {
  /** The table's columns, if it is in this dialect. */
  Optional<Columns> columnsOf(TextTable table, ReadContext context);
}

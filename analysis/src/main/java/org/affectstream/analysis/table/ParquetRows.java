package org.affectstream.analysis.table;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.affectstream.schemas.Times;
import org.affectstream.store.parquet.ParquetOutput;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes rows as Parquet, with each column in its own type and text exactly as it was given. */
final class ParquetRows implements TidyTable.RowWriter {
  private final List<Column> columns;
  private final ParquetOutput output;

  ParquetRows(OutputStream out, List<Column> columns) throws IOException {
    this.columns = columns;
    output =
        new ParquetOutput(
            out,
            new MessageType("table", columns.stream().map(ParquetRows::typeOf).toList()),
            Set.of());
  }

  @Override
  public void write(List<@Nullable Object> row) throws IOException {
    for (int c = 0; c < columns.size(); c++) {
      Object cell = row.get(c);
      ColumnWriter column = output.column(c);
      if (cell == null || (cell instanceof Double number && !Double.isFinite(number))) {
        column.writeNull(0, 0);
        continue;
      }
      switch (columns.get(c).kind()) {
        case TEXT -> column.write(Binary.fromString(cell.toString()), 0, 1);
        case INTEGER -> column.write(((Number) cell).longValue(), 0, 1);
        case NUMBER -> column.write(((Number) cell).doubleValue(), 0, 1);
        case BOOLEAN -> column.write((boolean) cell, 0, 1);
        case TIME -> column.write(Times.micros((Instant) cell), 0, 1);
      }
    }
    output.endRow();
  }

  @Override
  public void finish() throws IOException {
    output.finish(Map.of());
  }

  private static Type typeOf(Column column) {
    Types.PrimitiveBuilder<PrimitiveType> type =
        switch (column.kind()) {
          case TEXT ->
              Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          case INTEGER -> Types.optional(PrimitiveTypeName.INT64);
          case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE);
          case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
          case TIME ->
              Types.optional(PrimitiveTypeName.INT64)
                  .as(
                      LogicalTypeAnnotation.timestampType(
                          true, LogicalTypeAnnotation.TimeUnit.MICROS));
        };
    return type.named(column.name());
  }
}

package org.affectstream.analysis.table;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.WholeFile;
import org.jspecify.annotations.Nullable;

/** A table that can be written as CSV or Parquet. */
public record TidyTable(List<Column> columns, RowSource rows) {
  /** Produces the rows one by one, so that they need not all be in memory. */
  public interface RowSource {
    /** Each row has a cell for each column. */
    void forEach(Consumer<List<@Nullable Object>> row);
  }

  /** One format's way to write. */
  interface RowWriter {
    void write(List<@Nullable Object> row) throws IOException;

    void finish() throws IOException;
  }

  /** A class may be called "truth". A repeated name gets ".1", ".2" and so on, as in pandas. */
  public TidyTable {
    Set<String> taken = new HashSet<>();
    List<Column> distinct = new ArrayList<>();
    for (Column column : columns) {
      String name = column.name();
      for (int repeat = 1; !taken.add(name); repeat++) {
        name = column.name() + "." + repeat;
      }
      distinct.add(new Column(name, column.kind()));
    }
    columns = List.copyOf(distinct);
  }

  /** Refuses a path that cannot take a table, so that long work is not done in vain. */
  public static void check(Path file) {
    if (!endsIn(file, ".csv") && !endsIn(file, ".parquet")) {
      throw new InputException(file + ": a table's name must end in .csv or .parquet");
    }
    WholeFile.checkWritable(file);
  }

  /** In the extension's format, whole or not at all. Returns how many rows were written. */
  public long write(Path file) {
    check(file);
    AtomicLong count = new AtomicLong();
    WholeFile.writeOnce(
        file,
        out ->
            count.set(
                send(
                    endsIn(file, ".csv")
                        ? new CsvRows(new OutputStreamWriter(out, StandardCharsets.UTF_8), columns)
                        : new ParquetRows(out, columns))));
    return count.get();
  }

  /** As CSV. */
  public void print(Writer out) throws IOException {
    send(new CsvRows(out, columns));
  }

  private long send(RowWriter writer) throws IOException {
    AtomicLong count = new AtomicLong();
    rows.forEach(
        row -> {
          try {
            writer.write(row);
          } catch (IOException e) {
            throw new UncheckedIOException("the table cannot be written: " + e.getMessage(), e);
          }
          count.incrementAndGet();
        });
    writer.finish();
    return count.get();
  }

  private static boolean endsIn(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }
}

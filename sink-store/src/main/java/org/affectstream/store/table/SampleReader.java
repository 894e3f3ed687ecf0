package org.affectstream.store.table;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.store.parquet.IntListReader;
import org.affectstream.store.parquet.ParquetInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link SampleWriter} wrote, row after row. Each method moves its own columns on by one
 * row, and a column that no method asks for is never read from the disk.
 */
final class SampleReader {
  private static final double[] NO_VALUES = {};
  private static final List<ColumnDescriptor> COLUMNS = SampleColumn.SCHEMA.getColumns();

  private final PageReadStore pages;
  private @Nullable IntListReader counts;
  private final boolean hasRoom;
  private final ColumnReadStoreImpl store;
  private final Map<SampleColumn, ColumnReader> columns = new EnumMap<>(SampleColumn.class);

  SampleReader(PageReadStore pages, ParquetInput in) {
    this.pages = pages;
    hasRoom = in.schema().containsField("room");
    store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(SampleColumn.SCHEMA).getRootConverter(),
            SampleColumn.SCHEMA,
            in.createdBy());
  }

  SampleTable.Outline outline(long row) {
    return new SampleTable.Outline(
        row,
        session(),
        next(SampleColumn.FIRST_SAMPLE, ColumnReader::getLong),
        next(SampleColumn.TIME, ColumnReader::getLong),
        next(SampleColumn.LENGTH, ColumnReader::getInteger),
        next(SampleColumn.LAST, ColumnReader::getBoolean));
  }

  void ticks(SampleTable.Ticks each) {
    long sample = next(SampleColumn.FIRST_SAMPLE, ColumnReader::getLong);
    for (int length : list(SampleColumn.CHUNK_LENGTHS, ColumnReader::getInteger)) {
      each.accept(sample, next(SampleColumn.CHUNK_TIMES, ColumnReader::getLong));
      sample += length;
    }
  }

  List<Chunk> chunks(SampleTable.Outline outline) {
    Layout layout = outline.session().layout();
    int size = outline.length() * layout.channels().size();
    double[] values = values(size);
    SampleBlock row =
        new SampleBlock(
            outline.firstSample(), outline.time(), outline.length(), counts(), values, leadOff());
    List<Chunk> chunks = new ArrayList<>();
    List<Integer> lengths = list(SampleColumn.CHUNK_LENGTHS, ColumnReader::getInteger);
    int from = 0;
    for (int length : lengths) {
      long time = next(SampleColumn.CHUNK_TIMES, ColumnReader::getLong);
      SampleBlock block =
          row.slice(from, from + length, layout).movedTo(row.firstSample() + from, time);
      chunks.add(
          new Chunk(
              outline.session(), block, outline.last() && chunks.size() + 1 == lengths.size()));
      from += length;
    }
    return chunks;
  }

  private SessionInfo session() {
    List<Channel> channels = new ArrayList<>();
    for (String label : list(SampleColumn.LABEL, SampleReader::text)) {
      channels.add(
          new Channel(
              label,
              optional(SampleColumn.SITE, SampleReader::text).map(Site::of).orElse(null),
              next(SampleColumn.SCALE, ColumnReader::getDouble),
              next(SampleColumn.OFFSET, ColumnReader::getDouble),
              optional(SampleColumn.MINIMUM, ColumnReader::getDouble)
                  .orElse(Double.NEGATIVE_INFINITY),
              optional(SampleColumn.MAXIMUM, ColumnReader::getDouble)
                  .orElse(Double.POSITIVE_INFINITY)));
    }
    return new SessionInfo(
        next(SampleColumn.HEADSET, SampleReader::text),
        next(SampleColumn.SESSION, SampleReader::text),
        next(SampleColumn.PARTICIPANT, SampleReader::text),
        next(SampleColumn.SIMULATED, ColumnReader::getBoolean),
        new Layout(
            next(SampleColumn.RATE, ColumnReader::getDouble),
            channels,
            next(SampleColumn.MAINS, ColumnReader::getDouble)),
        hasRoom ? optional(SampleColumn.ROOM, SampleReader::text).orElse(null) : null);
  }

  private int[] counts() {
    if (counts == null) {
      counts = new IntListReader(pages, COLUMNS.get(SampleColumn.COUNTS.index()));
    }
    return counts.nextRow();
  }

  private double[] values(int size) {
    ColumnReader column = column(SampleColumn.VALUES);
    if (skipEmptyList(column)) {
      return NO_VALUES;
    }
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      values[i] = column.getDouble();
      column.consume();
    }
    return values;
  }

  private boolean[] leadOff() {
    List<Boolean> flags = list(SampleColumn.LEAD_OFF, ColumnReader::getBoolean);
    boolean[] off = new boolean[flags.size()];
    for (int c = 0; c < off.length; c++) {
      off[c] = flags.get(c);
    }
    return off;
  }

  private <T> T next(SampleColumn name, Function<ColumnReader, T> getter) {
    ColumnReader column = column(name);
    T value = getter.apply(column);
    column.consume();
    return value;
  }

  private <T> Optional<T> optional(SampleColumn name, Function<ColumnReader, T> getter) {
    return next(
        name,
        column ->
            column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel()
                ? Optional.of(getter.apply(column))
                : Optional.empty());
  }

  private <T> List<T> list(SampleColumn name, Function<ColumnReader, T> getter) {
    List<T> elements = new ArrayList<>();
    if (!skipEmptyList(column(name))) {
      do {
        elements.add(next(name, getter));
      } while (column(name).getCurrentRepetitionLevel() == SampleColumn.SAME_LIST);
    }
    return elements;
  }

  private static boolean skipEmptyList(ColumnReader column) {
    boolean empty = column.getCurrentDefinitionLevel() == SampleColumn.TOP;
    if (empty) {
      column.consume();
    }
    return empty;
  }

  private static String text(ColumnReader column) {
    return column.getBinary().toStringUsingUTF8();
  }

  private ColumnReader column(SampleColumn name) {
    return columns.computeIfAbsent(
        name, unused -> store.getColumnReader(COLUMNS.get(name.index())));
  }
}
